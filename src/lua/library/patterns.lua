-- Builds gmatch, for string and for mw.ustring, from what the native matcher offers.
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

return patterns
