-- mw.loadData and mw.loadJsonData.
local _, kit = ...

local host, readOnly = kit.host, kit.libraries.readOnly

local data = {}

local function tableOf( make, name, call )
	return kit.expect( make( name, call ), 'table', 'the data of ' .. name )
end

-- Gives a function that loads by name what `make( name, call )` returns.
local function loader( prefix, make )
	return function ( name )
		local hasWorked, result
		if host( 'startData', prefix .. kit.expect( name, 'string', 'the name of a page' ) ) then
			local outer, inner = kit.current(), { dataModule = name }
			kit.enter( inner )
			hasWorked, result = pcall( tableOf, make, name, inner )
			kit.enter( outer )
		end
		local frozen, isError = host( 'finishData', hasWorked, result )
		return isError and error( frozen, 0 ) or readOnly.wrap( frozen )
	end
end

data.loadData = loader( 'lua ', function ( name, call )
	local frames = kit.libraries.frame
	call.environment = kit.newEnvironment( frames.new( frames.EMPTY ) )
	return call.environment.require( name )
end )

data.loadJsonData = loader( 'json ', function ( name )
	return kit.libraries.text.jsonDecode( host( 'json', name ) or kit.fail( name .. ' is no page of JSON' ) )
end )

return data
