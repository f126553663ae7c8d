-- mw.ext.VariablesLua, which calls the functions of the Variables extension.
local _, kit = ...

local function textOf( value, what )
	return type( value ) == 'number' and tostring( value ) or kit.expect( value, 'string', what )
end

local function withValue( name )
	return function ( variable, value )
		variable = textOf( variable, 'the name of a variable' )
		return kit.host( 'variables', name, variable, value == nil and '' or textOf( value, 'a value' ) )
	end
end

return {
	var = withValue( '#var' ), var_final = withValue( '#var_final' ),
	vardefine = withValue( '#vardefine' ), vardefineecho = withValue( '#vardefineecho' ),
	varexists = function ( variable )
		return kit.host( 'variables', '#varexists', textOf( variable, 'the name of a variable' ), '1' ) ~= ''
	end,
}
