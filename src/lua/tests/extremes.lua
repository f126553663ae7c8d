-- `list` names every function that a module can reach. A function named "PATH SEED" or
-- "PATH ranges" calls one of them many times.
local error, next, pcall, type, unpack = error, next, pcall, type, unpack

local CALLS_PER_BATCH = 40

-- What cannot be found by walking the globals: libraries that are made when asked for, and objects.
local LIBRARIES = { 'hash', 'html', 'language', 'message', 'site', 'text', 'title', 'uri', 'ustring', 'ext' }
local OBJECTS = {
	frame = function () return mw.getCurrentFrame() end,
	args = function () return mw.getCurrentFrame().args end,
	data = function () return mw.loadData( 'Module:Data' ) end,
	lang = function () return mw.getContentLanguage() end,
	node = function () return mw.html.create( 'b' ) end,
	page = function () return mw.title.new( 'A/b' ) end,
	note = function () return mw.message.newRawMessage( '$1' ) end,
	address = function () return mw.uri.new( '//a/b?c=d' ) end,
}
-- The methods that an __index function gives.
local METHODS = {
	page = { 'getContent', 'inNamespace', 'inNamespaces', 'hasSubjectNamespace', 'isSubpageOf', 'subPageTitle', 'partialUrl', 'fullUrl' },
	address = { 'clone', 'extend', 'parse', 'validate' },
}

local ROOTS = {
	_G = function () return _G end,
	bit32 = function () return require( 'bit32' ) end,
	libraryUtil = function () return require( 'libraryUtil' ) end,
	plainUstring = function () return require( 'ustring' ) end,
}
for _, name in ipairs( LIBRARIES ) do
	ROOTS[name] = function () return mw[name] end
end
for name, make in pairs( OBJECTS ) do
	ROOTS[name] = make
end

local function list()
	local paths, isSeen, queue = {}, {}, {}
	local function meet( path, value )
		if type( value ) == 'function' then
			paths[#paths + 1] = path
		elseif type( value ) == 'table' and not isSeen[value] then
			isSeen[value], queue[#queue + 1] = true, { path, value }
		end
	end
	for name, make in pairs( ROOTS ) do
		meet( name, make() )
		for _, method in ipairs( METHODS[name] or {} ) do
			meet( name .. '/' .. method, make()[method] )
		end
	end
	for _, entry in ipairs( queue ) do
		local path, subject = unpack( entry )
		local metatable = getmetatable( subject )
		for _, fields in ipairs{ subject, metatable and type( metatable.__index ) == 'table' and metatable.__index or nil } do
			for key, value in next, fields do
				meet( path .. '/' .. key, key ~= 'loaded' and value )
			end
		end
		for key, value in next, metatable or {} do
			meet( path .. '/@' .. key, type( value ) == 'function' and value )
		end
	end
	table.sort( paths )
	return table.concat( paths, '\n' )
end

-- The function, and the table that holds it.
local function find( path )
	local root, rest = path:match( '([^/]*)(.*)' )
	local value, owner = ROOTS[root]()
	for mark, key in rest:gmatch( '/(@?)([^/]*)' ) do
		owner, value = value, ( mark == '@' and getmetatable( value ) or value )[tonumber( key ) or key]
	end
	return value, owner
end

local function doubled( text, times )
	return times == 0 and text or doubled( text .. text, times - 1 )
end

local NUMBERS = {
	0, 0, 1, -1, 2, 0.5, 8000, 1e9, -1e9, 2 ^ 31 - 1, 2 ^ 31 - 1, 1 - 2 ^ 31, 2 ^ 31, -2 ^ 31, 2 ^ 32 + 1, 2 ^ 53,
	2 ^ 63, -2 ^ 63, 1e308, 5e-324, 1 / 0, -1 / 0, 0 / 0, '2147483647', '-0x80000000',
}
local TEXTS = {
	'', '', 'a', 'é', '\0', '\255', '%', '%99.99f%s%c', '(.-)%1%b()', '[', '%f[%z]', '#', 'Module:Data', '{"a":[1e308]}',
	doubled( '9', 12 ), doubled( '[', 12 ), doubled( 'é ', 10 ), doubled( '.?', 10 ),
}
local OTHERS = {
	function () return nil end,
	function () return false end,
	function () return true end,
	function () return rawequal end,
	function () return error end,
	function () return function ( ... ) return ... end end,
}
local TABLES = {
	function () return {} end,
	function () return {} end,
	function () return { 3, 1, 2 } end,
	function () return { 'a', nil, {}, [-2 ^ 31] = 1, [2 ^ 31 - 1] = 1, [1 / 0] = 1 } end,
	function () return { year = 2 ^ 63, month = -1 / 0, day = 0 / 0, title = 'A', name = 'a', args = { [2 ^ 63] = 1 } } end,
	function ()
		local loop = {}
		loop[1], loop.parent, loop.__index = loop, loop, loop
		return setmetatable( loop, loop )
	end,
	function ()
		-- Its length is that of its last key.
		local sparse = { 1, 1, nil, 1 }
		for power = 0, 27 do
			sparse[5 * 2 ^ power] = 1
		end
		return sparse
	end,
}

-- In a debug build, Lua's check of its own stack aborts when pcall returns 20 values or more,
-- although the stack has room for them.
local function firstResults( action, ... )
	local first, second, third = action( ... )
	return first, second, third
end

local function callAtRandom( path, seed )
	local function pick( choices )
		seed = seed * 16807 % ( 2 ^ 31 - 1 )
		return choices[seed % #choices + 1]
	end
	local function value( kinds )
		local choice = pick( pick( kinds ) )
		if type( choice ) == 'function' then
			return choice()
		end
		return choice
	end
	-- Most functions take a text or a table, and then numbers or texts.
	local first, later = { TABLES, TABLES, TEXTS, TEXTS, NUMBERS, OTHERS }, { NUMBERS, NUMBERS, NUMBERS, TEXTS, TEXTS, TABLES, OTHERS }
	local action, owner = find( path )
	local isMethod = OBJECTS[path:match( '[^/]*' )]
	for _ = 1, CALLS_PER_BATCH do
		local arguments = { value( first ), value( later ), value( later ), value( later ), value( later ) }
		if isMethod then
			arguments = { owner, unpack( arguments, 1, 4 ) }
		end
		local hasWorked, step, state, start = pcall( firstResults, action, unpack( arguments, 1, pick{ 0, 1, 2, 2, 3, 3, 3, 4, 5 } ) )
		if hasWorked and type( step ) == 'function' then
			pcall( step, state, pick{ start or 0, 2 ^ 31 - 1 } )
		end
	end
	-- As many arguments as fit on Lua's stack.
	local many = {}
	for index = 1, pick{ 0, 0, 7990 } do
		many[index] = '1'
	end
	pcall( firstResults, action, unpack( many ) )
	return 'ended'
end

local EDGES = { 0, -1, 2 ^ 31 - 1, -2 ^ 31, 0 / 0 }

-- An overflow takes two certain numbers, which chance seldom brings together.
local function callWithRanges( path )
	local action = find( path )
	for _, first in ipairs( EDGES ) do
		for _, last in ipairs( EDGES ) do
			pcall( firstResults, action, {}, first, last )
			pcall( firstResults, action, 'a', first, last )
			pcall( firstResults, action, {}, '', first, last )
		end
	end
	return 'ended'
end

return setmetatable( { list = list }, { __index = function ( _, batch )
	local path, seed = batch:match( '(.*) (.*)' )
	return function () return seed == 'ranges' and callWithRanges( path ) or callAtRandom( path, tonumber( seed ) ) end
end } )
