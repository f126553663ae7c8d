-- require, mw.loadData and mw.loadJsonData.
local _, kit = ...

local package = {}

-- Each module is compiled once a thread. False stands for one that does not exist.
local compiled = {}

local function chunkOf( name )
	if compiled[name] == nil then
		kit.apart( function ()
			compiled[name] = kit.host( 'module', name ) or false
		end )
	else
		kit.apart( function () end )
	end
	return compiled[name]
end

-- The chunk may be running already, in an outer #invoke with another environment.
local function runIn( chunk, environment, ... )
	local outer = getfenv( chunk )
	local result = setfenv( chunk, environment )( ... )
	setfenv( chunk, outer )
	return result
end

function package.runModule( name, environment )
	return runIn( chunkOf( name ) or kit.fail( name .. ' does not exist' ), environment )
end

local BUILT_IN = { bit32 = 'bit32', libraryUtil = 'libraryUtil', ustring = 'plainUstring' }

local function loaderOf( name, environment )
	if name == 'strict' then
		return kit.libraries.strict.enforce
	elseif BUILT_IN[name] then
		return function ()
			return kit.copy( kit.libraries[BUILT_IN[name]] )
		end
	elseif not name:find( ':', 1, true ) then
		-- Scribunto and other extensions have more libraries.
		local library = name:match( '^mw%.(%a+)$' )
		return library and function () return environment.mw[library] end or kit.unknown()
	end
	local chunk = chunkOf( name )
	return chunk and function ( ... )
		return runIn( chunk, environment, ... )
	end or nil
end

local LOADING = function () end

function package.install( environment )
	local preload = {}
	local loaders = {
		function ( name ) return preload[name] end,
		function ( name ) return loaderOf( name, environment ) end,
	}
	local loaded = {
		_G = environment, debug = environment.debug, math = environment.math, mw = environment.mw,
		os = environment.os, string = environment.string, table = environment.table,
	}
	environment.package = { loaded = loaded, preload = preload, loaders = loaders }
	loaded.package = environment.package

	function environment.package.seeall( module )
		local metatable = kit.getmetatable( module ) or {}
		metatable.__index = environment
		setmetatable( module, metatable )
	end

	function environment.require( name )
		if loaded[kit.expect( name, 'string', 'the name of a module' )] == LOADING then
			kit.fail( name .. ' is being loaded, or failed to load' )
		elseif loaded[name] ~= nil then
			return loaded[name]
		end
		for _, loader in ipairs( loaders ) do
			local start = loader( name )
			if start then
				loaded[name] = LOADING
				local result = start( name )
				if result ~= nil then
					loaded[name] = result
				elseif loaded[name] == LOADING then
					loaded[name] = true
				end
				return loaded[name]
			end
		end
		kit.fail( name .. ' does not exist' )
	end
end

local function isPlainData( value, seen )
	if type( value ) ~= 'table' then
		return type( value ) ~= 'function'
	elseif not seen[value] then
		seen[value] = true
		for key, item in next, value do
			if type( key ) == 'table' or not isPlainData( key, seen ) or not isPlainData( item, seen ) then
				return false
			end
		end
	end
	return getmetatable( value ) == nil
end

-- Gives the function that wraps data so that it can be read and not changed.
local function newWrapping()
	local wrappers, originals = {}, {}
	local metatable = { mw_loadData = true }

	local function wrap( value )
		if type( value ) ~= 'table' then
			return value
		end
		local wrapper = wrappers[value]
		if not wrapper then
			wrapper = setmetatable( {}, metatable )
			wrappers[value], originals[wrapper] = wrapper, value
		end
		return wrapper
	end

	local function nextPair( wrapper, previous )
		local key, value = next( originals[wrapper], previous )
		if key ~= nil then
			return key, wrap( value )
		end
		return nil
	end

	local function nextItem( wrapper, index )
		local value = originals[wrapper][index + 1]
		if value ~= nil then
			return index + 1, wrap( value )
		end
	end

	function metatable.__index( wrapper, key ) return wrap( originals[wrapper][key] ) end
	function metatable.__newindex() kit.fail( 'loaded data cannot be changed' ) end
	function metatable.__pairs( wrapper ) return nextPair, wrapper, nil end
	function metatable.__ipairs( wrapper ) return nextItem, wrapper, 0 end
	metatable.__metatable = metatable
	return wrap
end

-- Data is kept for all pages, unless loading it asked about the page. Each entry has the data or
-- the error.
local forAllPages, forOnePage, thatPage = {}, {}, nil

local function loadOnce( key, load )
	local call = kit.current()
	if thatPage ~= call.page then
		forOnePage, thatPage = {}, call.page
	end
	kit.apart( function ()
		if forAllPages[key] or forOnePage[key] then
			return
		end
		local inner = { page = call.page }
		function inner.ask( request, ... )
			inner.isAboutPage = inner.isAboutPage or kit.libraries.frame.IS_ABOUT_PAGE[request]
			return call.ask( request, ... )
		end
		kit.enter( inner )
		local hasEnded, hasWorked, result = pcall( kit.pcall, load, inner )
		kit.enter( call )
		if hasEnded then
			local cache = inner.isAboutPage and forOnePage or forAllPages
			cache[key] = hasWorked and { data = result } or { problem = type( result ) == 'string' and result or kit.unknown() }
		end
	end )
	local entry = forAllPages[key] or forOnePage[key] or kit.unknown()
	if forOnePage[key] then
		kit.host( 'dataOfPage' )
	end
	call.wrap = call.wrap or newWrapping()
	return entry.data and call.wrap( entry.data ) or error( entry.problem, 0 )
end

function package.loadData( name )
	return loadOnce( 'lua ' .. kit.expect( name, 'string', 'the name of a module' ), function ( call )
		local frames = kit.libraries.frame
		call.environment = kit.newEnvironment( frames.new( frames.EMPTY ) )
		local data = call.environment.require( name )
		if type( data ) ~= 'table' or not isPlainData( data, {} ) then
			kit.fail( name .. ' does not return a table of plain data' )
		end
		return data
	end )
end

function package.loadJsonData( name )
	return loadOnce( 'json ' .. kit.expect( name, 'string', 'the name of a page' ), function ()
		local text = kit.host( 'json', name ) or kit.fail( name .. ' is no page of JSON' )
		return kit.expect( kit.libraries.text.jsonDecode( text ), 'table', 'the data' )
	end )
end

return package
