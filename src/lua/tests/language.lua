-- Each part of the language, for against_lua.rs.
local function count( ... ) return select( '#', ... ), ... end

-- Calls and results
say( count() ) say( count( nil, nil ) ) say( ( count( 1, 2 ) ) ) say( count( count( 1, 2 ), count( 3 ) ) )
say( ( function ( a, b, ... ) return b, a, ... end )( 1 ) )
say( ( function ( a, ... ) local b, c = ... return a, b, c end )( 1, 2 ) )
say( ( function ( a, ... ) return arg.n, arg[1], arg[2] end )( 1, 2, 3 ) )
say( ( function ( ... ) local _ = ... return arg end )( 1 ) )
say( count( unpack( {}, 1, 7000 ) ) == 7000 )
local function down( n ) if n == 0 then return 'end' end return down( n - 1 ) end
say( down( 100000 ) )
local function deep( n ) return n == 0 and 0 or 1 + deep( n - 1 ) end
say( deep( 15000 ) )

-- Upvalues
local getters = {}
for i = 1, 3 do
	local j = i
	getters[i] = function () j = j + 10 return i, j end
	if i == 2 then break end
end
say( getters[1]() ) say( getters[1]() ) say( getters[2]() )
local function pair() local n = 0 return function () n = n + 1 end, function () return n end end
local bump, read = pair()
bump() bump() say( read() )
local escaped
pcall( function () local x = 'kept' escaped = function () return x end error( 'e' ) end )
say( count( 1, 2, 3 ) ) say( escaped() )
repeat local last = #getters getters[last + 1] = function () return last end until last > 3
say( getters[3](), getters[5]() )

-- Loops
for i = 3, 1, -1 do say( i ) end
for i = '1', 2, 0.5 do say( i ) end
for a, b, c in function ( _, n ) if n < 2 then return n + 1, 'b', 'c' end end, nil, 0 do say( a, b, c ) end
for k, v, none in pairs{ 'x' } do say( k, v, none ) end
for k in ipairs{ 1, 2, nil, 4 } do say( k ) end
local emptied = { a = 1, b = 2, c = 3, 4, 5 }
for k in pairs( emptied ) do emptied[k] = nil end
say( next( emptied ) )
try( next, {}, 'absent' )
say( table.foreach( { a = 1 }, function ( k, v ) return k .. v end ), table.foreachi( { 5, 6 }, function ( i, v ) return v > 5 and i or nil end ) )

-- Metatables
local meta = {}
for _, name in ipairs{ 'add', 'sub', 'mul', 'div', 'mod', 'pow', 'unm', 'concat', 'call', 'index', 'len' } do
	meta['__' .. name] = function ( a, b ) return name .. type( a ) .. type( b ) end
end
local one, other = setmetatable( {}, meta ), setmetatable( {}, meta )
say( one + 1, 1 - one, 'x' * one, one / one, one % 2, 2 ^ one, -one, #one, one.x, one( 1 ) )
say( 'a' .. 'b' .. one .. 'c' .. 1 )
say( ( function () return one( 1, 2 ) end )() )
try( function () return one < other end )
function meta.__lt() return 1 end
function meta.__eq() return 'yes' end
say( one < other, one <= other, one == other, one ~= {}, rawequal( one, other ) )
function meta.__tostring() return 'named' end
say( tostring( one ) )
local target = {}
local proxy = setmetatable( {}, { __newindex = target, __index = setmetatable( {}, { __index = { x = 1 } } ), __metatable = 'guard' } )
proxy.y = 2
say( rawget( proxy, 'y' ), target.y, proxy.x, getmetatable( proxy ) )
try( setmetatable, proxy, {} )
local ring = {}
setmetatable( ring, { __index = ring, __newindex = ring } )
try( function () return ring.x end ) try( function () ring.x = 1 end )
try( function () return setmetatable( {}, { __index = 5 } ).x end )
try( function () return ( 'x' ).y.z end ) try( function () ( 'x' ).y = 1 end )

-- Errors
local function blame( level ) error( 'here', level ) end
local function passOn( level ) return blame( level ) end
for level = 0, 3 do
	try( function () blame( level ) end )
	try( function () passOn( level ) end )
end
try( error ) try( error, 5 ) try( error, {} ) try( pcall, error, 'inner' ) try( pcall )
say( xpcall( function () local x = nil + 1 end, function ( e ) return 'handled ' .. e end ) )
say( xpcall( function ( ... ) return 1, 2, ... end, error, 3 ) )
try( function () table.insert( {}, 1, 2, 3 ) end ) try( function () ( 'x' ):rep( {} ) end )
try( function () local s = { sub = string.sub } s:sub( 1 ) end )
try( string.format, '%d' ) try( string.format, '%' , 1 ) try( string.format, '%------d', 1 ) try( string.format, '%100d', 1 )
try( function () for _ in next, 5 do end end )

-- What is in use outlives many cycles of the collector.
local kept = {}
for round = 1, 60000 do
	local text = 'item ' .. round
	local node = setmetatable( { text, { text .. '!' } }, { __index = function () return text end } )
	kept[round % 50 + 1] = function () return node[2][1] .. node.any end
	if round % 5000 == 0 then
		local list = {}
		for i = 1, 300 do list[i] = { key = tostring( i * 7919 % 300 ) } end
		table.sort( list, function ( a, b ) return ( a.key:rep( 300 ) .. round ) < ( b.key:rep( 300 ) .. round ) end )
		say( list[150].key, ( text:rep( 200 ):gsub( '%d', function ( d ) return #( d:rep( 3000 ) .. round ) % 7 end ) ):sub( 1, 30 ) )
	end
end
for _, get in ipairs( kept ) do say( get() ) end

-- Tables that are written out are new each time, and ordered as if they were filled key by key.
local function written() return { 1, { 2, x = { 3 } }, nil, 4, a = 1, b = { c = true }, [10] = 'ten', [2.5] = false, a = 2 } end
local one, other = written(), written()
one[2].x[1], one.b.c = 'changed', nil
say( other[2].x[1], other.b.c, one[2] == other[2], #other )
for key, value in pairs( other ) do say( key, type( value ) ) end
say( #{ 1, 2, 3, 4, 5, 6, one.none or 7, 8 }, ( { 1, 2, 3, 4, 5, 6, count( 7, 8 ) } )[9] )
