-- mw.text
local native, kit = ...

local type = type
local json, markers, references = kit.libraries.json, kit.libraries.markers, kit.libraries.references
local ustring = kit.libraries.ustring
local trimBlanks, split = native.text.trim, native.ustring.split

local text = {
	decode = references.decode,
	encode = references.encode,
	jsonDecode = native.json.jsonDecode,
	jsonEncode = json.encode,
	JSON_PRESERVE_KEYS = json.PRESERVE_KEYS,
	JSON_PRETTY = json.PRETTY,
	JSON_TRY_FIXING = json.TRY_FIXING,
	killMarkers = markers.killMarkers,
	nowiki = native.text.nowiki,
	split = split,
	unstrip = markers.unstrip,
	unstripNoWiki = markers.unstripNoWiki,
}

-- The messages of other languages are not known here.
local function inEnglish( message )
	if kit.host( 'language' ) ~= 'en' then
		kit.unknown()
	end
	return message
end

function text.trim( subject, set )
	if not set then
		return trimBlanks( subject )
	end
	local edge = '[' .. set .. ']*'
	return ( ustring.gsub( subject, '^' .. edge .. '(.-)' .. edge .. '$', '%1' ) )
end

function text.gsplit( subject, separator, isPlain )
	-- The subject's type is checked now, and the separator at the first step.
	ustring.len( subject )
	local parts, at = nil, 0
	return function ()
		parts, at = parts or split( subject, separator, isPlain ), at + 1
		if parts[at] then
			return parts[at]
		end
	end, nil, nil
end

function text.listToText( list, separator, conjunction )
	local count = #list
	if count < 2 then
		return tostring( list[1] or '' )
	end
	separator = separator or count == 2 and '' or inEnglish( ', ' )
	return table.concat( list, separator, 1, count - 1 ) .. ( conjunction or inEnglish( ' and ' ) ) .. list[count]
end

function text.truncate( subject, length, ellipsis, countsEllipsis )
	local fullLength, room = ustring.len( subject ), math.abs( length )
	if fullLength <= room then
		return subject
	end
	ellipsis = ellipsis or inEnglish( '...' )
	local kept = room
	if countsEllipsis then
		kept = room - ustring.len( ellipsis )
	end
	local short = ellipsis
	if kept > 0 then
		short = length > 0 and ustring.sub( subject, 1, kept ) .. ellipsis or ellipsis .. ustring.sub( subject, -kept )
	end
	return ustring.len( short ) < fullLength and short or subject
end

local function isText( value )
	return type( value ) == 'string' or type( value ) == 'number'
end

local function attribute( name, value )
	if string.find( kit.expect( name, 'string', "an attribute's name" ), '[\t\n\f\r "\'/<=>]' ) then
		kit.fail( 'an attribute cannot be named ' .. name )
	elseif isText( value ) then
		return string.format( ' %s="%s"', name, references.encode( tostring( value ) ) )
	end
	return kit.expect( value, 'boolean', 'an attribute that is no text' ) and ' ' .. name or ''
end

function text.tag( name, attributes, content )
	if type( name ) == 'table' then
		name, attributes, content = name.name, name.attrs, name.content
	end
	local opening = '<' .. kit.expect( name, 'string', "a tag's name" )
	if attributes ~= nil then
		for key, value in pairs( kit.expect( attributes, 'table', "a tag's attributes" ) ) do
			opening = opening .. attribute( key, value )
		end
	end
	if isText( content ) then
		return opening .. '>' .. content .. '</' .. name .. '>'
	elseif content then
		kit.fail( "a tag's content must be text" )
	end
	return opening .. ( content == false and ' />' or '>' )
end

return text
