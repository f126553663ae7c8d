-- mw.uri
local native, kit = ...

local find, gsub = string.find, string.gsub
local address, query = kit.libraries.address, kit.libraries.query

local uri = { buildQueryString = query.build, parseQueryString = query.parse, validate = address.validate }

-- Each way to encode, and what it writes for a space.
local STYLES = {
	QUERY = { encode = native.text.encodeQuery, space = '%+' },
	PATH = { encode = native.text.encodePath, space = ' ' },
	WIKI = { encode = native.text.encodeWiki, space = '_' },
}

local function styleNamed( name )
	return STYLES[string.upper( name or 'QUERY' )] or kit.fail( 'the encoding must be QUERY, PATH or WIKI' )
end

function uri.encode( text, style )
	return styleNamed( style ).encode( kit.expect( text, 'string', 'the text to encode' ) )
end

function uri.decode( text, style )
	kit.expect( text, 'string', 'the text to decode' )
	return native.text.decodePath( ( gsub( text, styleNamed( style ).space, ' ' ) ) )
end

-- Blanks, marks of direction, and U+FFFD.
local UNUSUAL_CHARACTER = '[%s%c\226\128\142\226\128\143\226\128\170-\226\128\174\239\191\189]'

-- Whether a heading has no markup, no unusual space, and nothing else that its anchor escapes.
local function isPlainHeading( text )
	local ustring = kit.libraries.ustring
	return #text < 1000 and ustring.isutf8( text )
		and not find( text, '[][%c"&\'<>{|}%%:]' )
		and not find( text, 'ISBN' ) and not find( text, 'RFC' ) and not find( text, 'PMID' )
		and not ustring.find( ( gsub( text, ' ', '' ) ), UNUSUAL_CHARACTER )
end

function uri.anchorEncode( text )
	if not isPlainHeading( kit.expect( text, 'string', 'an anchor' ) ) then
		return kit.host( 'call', 'anchorencode', { text } )
	end
	return ( gsub( native.text.trim( ( gsub( text, '_', ' ' ) ) ), ' +', '_' ) )
end

-- A page's address depends on settings of the wiki that no export holds.
local function pageAddress( page, fields )
	kit.expect( page, 'string', "a page's name" )
	if fields ~= nil and type( fields ) ~= 'table' then
		kit.expect( fields, 'string', 'a query that is no table' )
	end
	kit.unknown()
end

uri.localUrl, uri.fullUrl, uri.canonicalUrl = pageAddress, pageAddress, pageAddress

function uri.new( from )
	if from == nil then
		-- The address of the current page.
		kit.unknown()
	elseif type( from ) == 'table' then
		return address.fromTable( from )
	end
	return address.fromText( kit.expect( from, 'string', 'a URI that is no table' ) )
end

return uri
