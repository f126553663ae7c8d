-- require and the package library.
local _, kit = ...

local cache = kit.libraries.cache

local package = {}

local function hasSeams()
	return kit.current().watch == kit.libraries.watch.PRINTING
end

local function compiled( name )
	return cache.entry( kit.host( 'module', name, kit.current().dataModule == name, hasSeams() ) )
end

-- False for a module that does not exist.
local function chunkOf( name )
	local entry = cache.get( ( hasSeams() and 'seamed ' or 'code ' ) .. name, compiled, name )
	return entry.isError and kit.fail( entry.result ) or entry.result
end

-- A module that has made its data will seldom run again.
function package.forgetChunk( name )
	cache.forget( 'code ' .. name )
end

function package.runModule( name, environment )
	return kit.withGlobals( chunkOf( name ) or kit.fail( name .. ' does not exist' ), environment )()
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
	return chunk and kit.withGlobals( chunk, environment ) or nil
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

return package
