-- Replaces the functions of Lua's C library that can work for long with ones that charge for it.
-- No instruction is counted while C runs.
--
-- Lua's error messages name the variable through which a function was called, so each original is
-- kept under its own name.
local _, kit = ...

local charge = kit.charge
local error, getfenv, next, pcall, rawget, type = error, getfenv, next, pcall, rawget, type
local select, tonumber, unpack = select, tonumber, unpack
local concat, insert, remove, sort = table.concat, table.insert, table.remove, table.sort
local foreach, foreachi, maxn = table.foreach, table.foreachi, table.maxn
local byte, char, format, rep, sub = string.byte, string.char, string.format, string.rep, string.sub
local lower, reverse, upper = string.lower, string.reverse, string.upper
local abs, max, min, modf = math.abs, math.max, math.min, math.modf

-- Work on fewer bytes or values than this costs less than charging for it would.
local LONG = 200
-- The bytes that one step pays for: in a block that is copied, and in a loop that looks at each.
local BLOCK_BYTES, LOOP_BYTES = 64, 4
local NEW_KEY_STEPS = 10
local MAX_NUMBER_LENGTH = 21

-- A few arguments cost no more than as many instructions would that convert them.
local FEW = 4

local MAX_INT = 2 ^ 31 - 1
local MAX_UNPACKED = 8000
-- Quicksort can take quadratic time, so a longer list is compared by counted instructions.
local MAX_SORTED_IN_C = 500

local function chargeForText( value )
	if type( value ) == 'string' and #value > LONG then
		charge( #value / LOOP_BYTES )
	end
end

local function chargeForArguments( ... )
	local values = { ... }
	for index = 1, select( '#', ... ) do
		chargeForText( values[index] )
	end
end

-- The `int` that C makes of an argument on the processors that wikis run on, or nil for no number.
local function toInt( value )
	if type( value ) ~= 'number' then
		chargeForText( value )
		value = tonumber( value )
	end
	if not value or value % 1 == 0 and value >= -MAX_INT and value <= MAX_INT then
		return value
	elseif not ( abs( value ) < 2 ^ 63 ) then
		return 0
	end
	local low = modf( value ) % 2 ^ 32
	return low > MAX_INT and low - 2 ^ 32 or low
end

-- Makes each call of a callback run an instruction. Functions written in C, such as `type`, share
-- an environment that no other has.
local function counted( callback )
	if type( callback ) ~= 'function' or getfenv( callback ) ~= getfenv( type ) then
		return callback
	end
	return function ( first, second )
		return ( callback( first, second ) )
	end
end

function _G.select( ... )
	local count = select( '#', ... )
	if count > LONG then
		charge( count / 2 )
	end
	return select( ... )
end

function _G.tonumber( ... )
	local value = ...
	if type( value ) == 'string' and #value > LONG then
		charge( #value / LOOP_BYTES )
	end
	return tonumber( ... )
end

-- The length of a huge range overflows in C, which then writes past its stack.
function _G.unpack( list, first, last )
	if type( list ) ~= 'table' then
		return unpack( list )
	end
	local from, to = first == nil and 1 or first + 0, last == nil and #list or last + 0
	if from ~= from or to ~= to then
		-- C takes NaN for 0.
		from, to = from == from and from or 0, to == to and to or 0
	end
	if to - from > MAX_UNPACKED or from < -MAX_INT or from > MAX_INT or to < -MAX_INT or to > MAX_INT then
		error( 'too many results to unpack', 2 )
	elseif to - from > LONG then
		charge( to - from )
	end
	return unpack( list, from, to )
end

function string.sub( text, first, last )
	local part = sub( text, first, last )
	if #part > LONG * LOOP_BYTES then
		charge( #part / BLOCK_BYTES )
	end
	return part
end

local function chargedResults( ... )
	local count = select( '#', ... )
	if count > LONG then
		charge( count )
	end
	return ...
end

function string.byte( text, first, last )
	if last == first or last == nil then
		return byte( text, first )
	end
	return chargedResults( byte( text, first, last ) )
end

function string.rep( text, times )
	times = toInt( times ) or times
	if type( times ) == 'number' and times > 0 then
		local length = type( text ) == 'string' and #text or MAX_NUMBER_LENGTH
		if times * ( length + 1 ) > LONG then
			charge( times * ( length + 1 ) / LOOP_BYTES )
		end
	end
	return rep( text, times )
end

function string.format( ... )
	chargeForArguments( ... )
	local text, call = format( ... ), kit.current()
	if call and call.noteFormatted then
		call.noteFormatted( text, ... )
	end
	if #text > LONG then
		charge( #text / LOOP_BYTES )
	end
	return text
end

function string.lower( text )
	chargeForText( text )
	return lower( text )
end

function string.upper( text )
	chargeForText( text )
	return upper( text )
end

function string.reverse( text )
	chargeForText( text )
	return reverse( text )
end

function string.char( ... )
	if select( '#', ... ) > FEW then
		chargeForArguments( ... )
	end
	return char( ... )
end

function math.max( ... )
	if select( '#', ... ) > FEW then
		chargeForArguments( ... )
	end
	return max( ... )
end

function math.min( ... )
	if select( '#', ... ) > FEW then
		chargeForArguments( ... )
	end
	return min( ... )
end

-- C does not tell how far it came before it failed.
local function chargeForFailedConcat( list, separator, first )
	if type( list ) ~= 'table' then
		return
	end
	local index = toInt( first ) or 1
	while type( rawget( list, index ) ) == 'string' or type( rawget( list, index ) ) == 'number' do
		chargeForText( rawget( list, index ) )
		chargeForText( separator )
		index = index + 1
	end
end

function table.concat( list, separator, first, last )
	local hasWorked, text = pcall( concat, list, separator, first, last )
	if not hasWorked then
		chargeForFailedConcat( list, separator, first )
		text = concat( list, separator, first, last )
	end
	local count = ( last and toInt( last ) or #list ) - ( first and toInt( first ) or 1 )
	local steps = #text / LOOP_BYTES + ( count > 0 and 2 * count or 0 )
	if steps > LONG then
		charge( steps )
	end
	return text
end

function table.insert( ... )
	if select( '#', ... ) ~= 3 then
		return insert( ... )
	end
	local list, position, value = ...
	position = toInt( position )
	if position and type( list ) == 'table' and #list - position > LONG then
		-- Each move below 1 makes a key.
		charge( ( #list - position ) / 2 + max( -position, 0 ) * NEW_KEY_STEPS )
	end
	return insert( list, position, value )
end

function table.remove( list, position )
	if position ~= nil and type( list ) == 'table' then
		position = toInt( position ) or position
		if type( position ) == 'number' and position > 0 and #list - position > LONG then
			charge( ( #list - position ) / 2 )
		end
	end
	return remove( list, position )
end

local function isLess( left, right )
	return left < right
end

local function isLessAtItsCost( left, right )
	if type( left ) == 'string' and #left > LONG * LOOP_BYTES then
		charge( #left / BLOCK_BYTES )
	end
	return left < right
end

-- The callback that stands for `<`, or nil where C may compare by itself.
local function defaultOrder( list )
	for index = 1, #list do
		local value = rawget( list, index )
		if type( value ) == 'string' and #value > LONG * LOOP_BYTES then
			return isLessAtItsCost
		end
	end
	if #list > MAX_SORTED_IN_C then
		return isLess
	elseif #list > 20 then
		charge( 20 * #list )
	end
end

function table.sort( list, order )
	if order == nil and type( list ) == 'table' then
		return sort( list, defaultOrder( list ) )
	end
	return sort( list, counted( order ) )
end

function table.foreach( list, callback )
	return foreach( list, counted( callback ) )
end

function table.foreachi( list, callback )
	return foreachi( list, counted( callback ) )
end

function table.maxn( list )
	for _ in next, kit.expect( list, 'table', 'the argument of maxn' ) do
	end
	return maxn( list )
end

return {}
