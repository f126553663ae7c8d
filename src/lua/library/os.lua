-- The clock is the wiki's, and its server keeps UTC.
local _, kit = ...

local os = {}

local function whole( value, what )
	local number = tonumber( value ) or kit.fail( what .. ' must be a number' )
	return ( math.modf( number ) )
end

function os.clock()
	kit.unknown( 'live' )
end

function os.difftime( later, earlier )
	return whole( later, 'a time' ) - whole( earlier or 0, 'a time' )
end

function os.date( format, time )
	format = type( format ) == 'number' and tostring( format ) or kit.expect( format or '%c', 'string', 'a format' )
	local isNow = time == nil
	time = isNow and kit.host( 'now' ) or whole( time, 'a time' )
	if format:sub( 1, 1 ) == '!' then
		format = format:sub( 2 )
	end
	if format ~= '*t' then
		return kit.host( 'date', format, time )
	end
	local function part( code )
		return tonumber( kit.host( 'date', code, time ) )
	end
	local fields = {
		sec = part( '%S' ), min = part( '%M' ), hour = part( '%H' ), day = part( '%d' ), month = part( '%m' ),
		year = part( '%Y' ), wday = part( '%w' ) + 1, yday = part( '%j' ), isdst = false,
	}
	-- Scribunto fills in today's table only as it is read.
	return isNow and setmetatable( {}, { __index = function ( read, key )
		read[key] = fields[key]
		return fields[key]
	end } ) or fields
end

function os.time( date )
	if date == nil then
		return kit.host( 'now' )
	end
	local function field( name, default )
		return whole( tonumber( kit.expect( date, 'table', 'a date' )[name] ) or default, 'the ' .. name )
	end
	if date.isdst then
		kit.unknown()
	end
	local seconds = field( 'sec', 0 ) + 60 * field( 'min', 0 ) + 3600 * field( 'hour', 12 ) + 86400 * ( field( 'day' ) - 1 )
	local time = kit.host( 'monthStart', field( 'year' ) * 12 + field( 'month' ) - 1 ) + seconds
	-- C takes -1 for a failure.
	return time ~= -1 and time or nil
end

return os
