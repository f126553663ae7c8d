-- Tells the wiki what a module does with numbers, at the levels of `Watch` in engine.rs.
local _, kit = ...

local find, plainConcat, plainTonumber = string.find, table.concat, tonumber

local watch = { READING = 1, PRINTING = 2 }

local LONGEST_NUMBER = 40
local MAX_REMARKS = 64

local function remark( kind, text )
	local call = kit.current()
	local seen = call.remarks or { count = 0 }
	if not seen[kind .. text] and seen.count < MAX_REMARKS then
		call.remarks, seen[kind .. text], seen.count = seen, true, seen.count + 1
		kit.host( kind, text )
	end
end

local function reading( ... )
	local number, text = plainTonumber( ... ), ...
	if not number and type( text ) == 'string' and #text <= LONGEST_NUMBER and find( text, '%d' ) then
		remark( 'unread', text )
	end
	return number
end

local function note( value, ... )
	local text = type( value ) == 'number' and tostring( value )
	if text and ( text == '-0' or find( text, '[en]' ) ) then
		remark( 'printed', text )
	end
	if select( '#', ... ) > 0 then
		return note( ... )
	end
end

-- A small negative number becomes -0 only as it is formatted, and %g picks an exponent by itself.
-- With %e one is wanted.
local function noteFormatted( text, format, ... )
	for index = 1, select( '#', ... ) do
		local value = select( index, ... )
		if type( value ) == 'number' then
			if 1 / value < -1 and find( text, '-0', 1, true ) then
				remark( 'printed', '-0' )
			elseif value ~= value or value == 1 / 0 or value == -1 / 0 then
				note( value )
			elseif find( format, '%%[-+ #.%d]*[gs]' ) and find( text, '%de[+-]%d' ) then
				remark( 'printed', 'e' )
			end
		end
	end
end

-- No hook sees `a .. b`, so the source is compiled with `a .. __seam .. b`. That joins from the right.
local held = {}
local waiting = { __concat = function ( left, seam )
	local right = seam[held]
	note( left, right )
	return left .. right
end }
local seam = setmetatable( {}, kit.hide{ __concat = function ( _, right )
	return setmetatable( { [held] = right }, kit.hide( waiting ) )
end } )

local plainFormat = string.format

local function formatting( ... )
	local text = plainFormat( ... )
	noteFormatted( text, ... )
	return text
end

-- Strings find their methods in the library that all calls share, so this comes before it is copied.
function watch.prepare( call )
	string.format = call.watch >= watch.PRINTING and formatting or plainFormat
	kit.libraries.ustring.format = string.format
end

-- The libraries turn numbers into text too, and tell the call's `noteNumbers`.
function watch.install( call )
	local environment, level = call.environment, call.watch
	if level >= watch.READING then
		environment.tonumber = reading
	end
	if level >= watch.PRINTING then
		environment.__seam, call.noteNumbers = seam, note
		function environment.tostring( ... )
			note( ... )
			return tostring( ... )
		end
		function environment.table.concat( list, ... )
			local text = plainConcat( list, ... )
			for _, item in next, list do
				note( item )
			end
			return text
		end
	end
end

return watch
