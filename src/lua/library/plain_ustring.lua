-- require( 'ustring' ). In Scribunto it is a second implementation, in plain Lua, that parts from
-- mw.ustring at the edges. Those are unknown here.
local _, kit = ...

local find, ustring = string.find, kit.libraries.ustring

local plain = kit.copy( ustring )
plain.maxStringLength, plain.maxPatternLength = math.huge, math.huge

local function areOrdinary( ... )
	for index = 1, select( '#', ... ) do
		local value = select( index, ... )
		if type( value ) == 'number' and value % 1 ~= 0 then
			return false
		end
	end
	return type( ( ... ) ) == 'string'
end

local function isAscii( text )
	return not find( text, '[\128-\255]' )
end

-- The two differ over a last line break, and over a range that ends in an escape.
local function searchesAlike( text, pattern )
	return type( pattern ) == 'string' and not find( text, '\n$' ) and not find( pattern, '%[.*%-%%' )
end

-- They also differ over empty matches.
local function repeatsAlike( text, pattern )
	local isSound, emptyMatch = pcall( ustring.find, '', pattern )
	return searchesAlike( text, pattern ) and isSound and not emptyMatch and not find( pattern, '%f', 1, true )
end

-- And over the keys of a table, how to print a number, and a stray % in the replacement.
local function replacesAlike( text, pattern, replacement )
	return repeatsAlike( text, pattern ) and type( replacement ) == 'string'
		and not find( ( replacement:gsub( '%%[%%%d]', '' ) ), '%%' )
end

local function resultsOrUnknown( hasWorked, ... )
	if not hasWorked then
		kit.unknown()
	end
	return ...
end

for name, isAlike in pairs {
	byteoffset = areOrdinary, codepoint = areOrdinary, len = areOrdinary, sub = areOrdinary,
	lower = isAscii, upper = isAscii,
	find = searchesAlike, match = searchesAlike, gmatch = repeatsAlike, gsub = replacesAlike,
} do
	plain[name] = function ( ... )
		resultsOrUnknown( areOrdinary( ... ) and isAlike( ... ) )
		return resultsOrUnknown( pcall( ustring[name], ... ) )
	end
end

return plain
