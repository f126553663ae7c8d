-- Puts the bounded matcher in the place of the one in Lua's string library.
local native, kit = ...

local getmetatable, type = getmetatable, type
local matcher, patterns = native.string, kit.libraries.patterns
local gsubByValue, gsubByFunction = matcher.gsub, patterns.gsubByFunction( matcher, false )

string.find = matcher.find
string.match = matcher.match
string.gmatch = patterns.gmatch( matcher )
string.gfind = string.gmatch
string.uupper = native.ustring.upper
string.ulower = native.ustring.lower

function string.gsub( text, pattern, replacement, limit )
	local kind = type( replacement )
	if kind == 'function' then
		return gsubByFunction( text, pattern, replacement, limit )
	elseif kind == 'table' and getmetatable( replacement ) ~= nil then
		return gsubByFunction( text, pattern, function ( key )
			return replacement[key]
		end, limit )
	end
	return gsubByValue( text, pattern, replacement, limit )
end

return string
