-- require and the package library.
local _, kit = ...

local host, find, current, PRINTING = kit.host, string.find, kit.current, kit.libraries.watch.PRINTING

local package = {}

-- False for a module that does not exist.
local function chunkOf( name, environment )
	local call = current()
	local chunk, isError = host( 'module', name, environment, call.dataModule == name, call.watch == PRINTING )
	return isError and kit.fail( chunk ) or chunk
end

function package.runModule( name, environment )
	return ( chunkOf( name, environment ) or kit.fail( name .. ' does not exist' ) )()
end

local BUILT_IN = { bit32 = 'bit32', libraryUtil = 'libraryUtil', ustring = 'plainUstring' }

local function loaderOf( name, environment )
	if find( name, ':', 1, true ) then
		return chunkOf( name, environment ) or nil
	elseif name == 'strict' then
		return kit.libraries.strict.enforce
	elseif BUILT_IN[name] then
		return function ()
			return kit.copy( kit.libraries[BUILT_IN[name]] )
		end
	end
	-- Scribunto and other extensions have more libraries.
	local library = name:match( '^mw%.(%a+)$' )
	return library and function () return environment.mw[library] end or kit.unknown()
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
		local known = loaded[kit.expect( name, 'string', 'the name of a module' )]
		if known == LOADING then
			kit.fail( name .. ' is being loaded, or failed to load' )
		elseif known ~= nil then
			return known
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
