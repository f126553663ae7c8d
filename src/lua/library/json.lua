-- mw.text.jsonEncode. Scribunto makes PHP arrays of the tables, and PHP writes those.
local native, kit = ...

local concat, find, match, type = table.concat, string.find, string.match, type
local scalar = native.json.jsonEncode

local json = { PRESERVE_KEYS = 1, TRY_FIXING = 2, PRETTY = 4 }

local INDENT = '    '
-- Well below where PHP, or the bridge to it, stops.
local DEEPEST = 100

local function keyText( key )
	if type( key ) == 'string' then
		return key
	elseif type( key ) ~= 'number' or math.abs( key ) == math.huge then
		kit.fail( 'a key in JSON must be a string or a finite number' )
	elseif math.abs( key ) >= 2 ^ 53 then
		kit.unknown()
	end
	return key % 1 == 0 and scalar( key ) or tostring( key )
end

-- The number that a key starts with, or 0.
local function rank( key )
	local digits = match( key, '^[+-]?%d*%.?%d*' )
	return tonumber( digits .. ( match( key, '^[eE][+-]?%d+', #digits + 1 ) or '' ) ) or 0
end

local function entriesOf( subject )
	local entries, isTaken = {}, {}
	for key, value in pairs( subject ) do
		key = keyText( key )
		if isTaken[key] then
			kit.fail( 'two keys are the same in JSON' )
		end
		isTaken[key] = true
		entries[#entries + 1] = { key = key, value = value, place = #entries }
	end
	return entries
end

local function sortByRank( entries )
	for _, entry in ipairs( entries ) do
		entry.rank = rank( entry.key )
	end
	table.sort( entries, function ( left, right )
		return left.rank < right.rank or left.rank == right.rank and left.place < right.place
	end )
end

local function countsFromZero( entries )
	for index, entry in ipairs( entries ) do
		if entry.key ~= tostring( index - 1 ) then
			return false
		end
	end
	return true
end

local function countsFromOne( entries )
	for index, entry in ipairs( entries ) do
		if entry.rank ~= index or find( entry.key, '%D' ) then
			return false
		end
	end
	return true
end

local encode

local function encodeTable( subject, style, depth )
	if style.isOpen[subject] then
		kit.fail( 'a table that holds itself cannot be JSON' )
	elseif depth > DEEPEST then
		kit.unknown()
	end
	local entries = entriesOf( subject )
	if #entries == 0 then
		return '[]'
	elseif not style.preservesKeys then
		sortByRank( entries )
	end
	local isList = countsFromZero( entries ) or not style.preservesKeys and countsFromOne( entries )
	local outer = style.isPretty and '\n' .. INDENT:rep( depth ) or ''
	local inner = style.isPretty and outer .. INDENT or ''
	local colon = style.isPretty and ': ' or ':'
	local members = {}
	style.isOpen[subject] = true
	for index, entry in ipairs( entries ) do
		members[index] = ( isList and '' or scalar( entry.key ) .. colon ) .. encode( entry.value, style, depth + 1 )
	end
	style.isOpen[subject] = nil
	return ( isList and '[' or '{' ) .. inner .. concat( members, ',' .. inner ) .. outer .. ( isList and ']' or '}' )
end

function encode( value, style, depth )
	local kind = type( value )
	if kind == 'table' then
		return encodeTable( value, style, depth )
	elseif kind == 'boolean' then
		return tostring( value )
	end
	return value == nil and 'null' or scalar( value )
end

function json.encode( value, flags )
	flags = native.json.flags( flags )
	return encode( value, {
		preservesKeys = native.bit32.btest( flags, json.PRESERVE_KEYS ),
		isPretty = native.bit32.btest( flags, json.PRETTY ),
		isOpen = {},
	}, 0 )
end

return json
