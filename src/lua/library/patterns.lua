-- Builds gmatch and gsub, for string and for mw.ustring, from what the native matcher offers.
local concat, type, unpack = table.concat, type, unpack

local patterns = {}

function patterns.gmatch( matcher )
	local startMatches, nextMatch = matcher.startMatches, matcher.nextMatch
	return function ( text, pattern )
		text, pattern = startMatches( text, pattern )
		local offset = 0
		local function moveOn( nextOffset, ... )
			offset = nextOffset
			return ...
		end
		return function ()
			return moveOn( nextMatch( text, pattern, offset ) )
		end
	end
end

-- Gives a gsub that takes a function. `alsoKeeps` is what it may return, beside nil, to keep the match.
function patterns.gsubByFunction( matcher, alsoKeeps )
	local listMatches, asText = matcher.listMatches, matcher.asText
	return function ( text, pattern, replace, limit )
		local list, count, captures = listMatches( text, pattern, limit )
		local parts, at = {}, 1
		for number = 1, count do
			local whole = list[at + 1]
			local value
			if captures < 2 then
				value = replace( list[at + 1 + captures] )
			else
				value = replace( unpack( list, at + 2, at + 1 + captures ) )
			end
			if value == nil or value == alsoKeeps then
				value = whole
			elseif type( value ) ~= 'string' then
				value = asText( value )
			end
			parts[2 * number - 1] = list[at]
			parts[2 * number] = value
			at = at + 2 + captures
		end
		parts[2 * count + 1] = list[at]
		return concat( parts ), count
	end
end

return patterns
