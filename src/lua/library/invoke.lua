-- Builds a fresh environment for each #invoke, and runs a module's function in it.
local _, kit = ...

local copy, libraries = kit.copy, kit.libraries
local frames, objects, packages = libraries.frame, libraries.objects, libraries.package

local function live()
	kit.unknown( 'live' )
end

local function nothing() end

-- String methods are looked up in this table, which no module gets hold of.
local safeMath = kit.copy( math )
safeMath.random, safeMath.randomseed = live, nothing

local BASICS = {
	_VERSION = _VERSION, assert = assert, error = error, next = next, rawequal = rawequal, rawget = rawget,
	rawset = rawset, select = select, setmetatable = setmetatable, tonumber = tonumber, type = type, unpack = unpack,
	getmetatable = kit.getmetatable, ipairs = ipairs, pairs = pairs, pcall = pcall,
	tostring = tostring, xpcall = xpcall,
}

local function expr( expression )
	return kit.host( 'expr', kit.expect( expression, 'string', 'an expression' ) )
end

local OWN = {}
for _, name in ipairs{ 'hash', 'html', 'language', 'message', 'text', 'title', 'uri', 'ustring' } do
	OWN[name] = libraries[name]
end

-- A library is copied when a module first asks for it.
local function libraryOf( mw, name )
	local library
	if OWN[name] then
		library = copy( OWN[name] )
	elseif name == 'site' then
		library = libraries.site.new()
	elseif name == 'ext' then
		library = kit.absent( 'extension' )
		rawset( library, 'ParserFunctions', { expr = expr } )
		rawset( library, 'VariablesLua', kit.copy( libraries.variables ) )
	else
		-- Not even whether the wiki has it is known.
		kit.unknown( 'extension' )
	end
	rawset( mw, name, library )
	return library
end

local lazyLibraries = kit.hide{ __index = libraryOf, __pairs = function () kit.unknown() end }

local MW = {
	addWarning = function ( text ) kit.expect( text, 'string', 'a warning' ) end,
	incrementExpensiveFunctionCount = nothing,
	allToString = objects.allToString, clone = objects.clone, dumpObject = objects.dump,
	log = function ( ... ) objects.allToString( ... ) end,
	logObject = nothing,
	getContentLanguage = libraries.language.getContentLanguage, getLanguage = libraries.language.new,
	isSubsting = function () return false end,
	loadData = libraries.data.loadData, loadJsonData = libraries.data.loadJsonData,
}

local function traceback()
	kit.unknown()
end

function kit.newEnvironment( frame )
	local environment, mw = copy( BASICS ), setmetatable( copy( MW ), lazyLibraries )
	function mw.getCurrentFrame()
		return frame
	end
	environment._G, environment.mw, environment.debug = environment, mw, { traceback = traceback }
	environment.string, environment.table = copy( string ), copy( table )
	environment.math, environment.os = copy( safeMath ), copy( libraries.os )
	packages.install( environment )
	return environment
end

local function run( module, name )
	local call, frame = kit.current(), frames.new( frames.OWN, frames.PARENT )
	libraries.watch.prepare( call )
	call.environment = kit.newEnvironment( frame )
	libraries.watch.install( call )
	local exports = packages.runModule( module, call.environment )
	if type( exports ) ~= 'table' then
		kit.fail( 'the module returns no table' )
	end
	local action = exports[name]
	if type( action ) ~= 'function' then
		kit.fail( 'the module has no function "' .. name .. '"' )
	end
	local results = { action( frame ) }
	local texts = {}
	for index, result in ipairs( results ) do
		kit.noteNumbers( result )
		texts[index] = tostring( result )
	end
	return table.concat( texts )
end

local IN_LIBRARY = kit.UNKNOWN_TEXT .. ':'
local MAX_LEVELS = 20

-- An error of Lua's own that is raised in a library gets the line of the module that called it.
local function located( problem )
	if type( problem ) ~= 'string' or problem:sub( 1, #IN_LIBRARY ) ~= IN_LIBRARY then
		return problem
	end
	for level = 2, MAX_LEVELS do
		local _, place = pcall( error, '', level )
		if place ~= '' and place:sub( 1, #IN_LIBRARY ) ~= IN_LIBRARY then
			return place .. kit.withoutPlace( problem )
		end
	end
	return problem
end

return function ( module, name, watch )
	kit.enter{ watch = watch }
	local hasReturned, text = xpcall( function () return run( module, name ) end, located )
	kit.enter( nil )
	return hasReturned, ( type( text ) == 'string' or type( text ) == 'number' ) and tostring( text ) or 'an error without a message'
end
