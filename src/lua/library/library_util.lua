-- libraryUtil
local _, kit = ...

local format, type = string.format, type

local libraryUtil = {}

local function refuse( what, wanted, value )
	kit.fail( format( '%s must be of type %s, not %s', what, wanted, type( value ) ) )
end

local function fits( value, wanted, mayBeNil )
	return type( value ) == wanted or value == nil and mayBeNil
end

function libraryUtil.checkType( functionName, position, value, wanted, mayBeNil )
	if not fits( value, wanted, mayBeNil ) then
		refuse( format( 'argument %d of %s', position, functionName ), wanted, value )
	end
end

function libraryUtil.checkTypeForNamedArg( functionName, name, value, wanted, mayBeNil )
	if not fits( value, wanted, mayBeNil ) then
		refuse( format( 'argument %s of %s', name, functionName ), wanted, value )
	end
end

function libraryUtil.checkTypeForIndex( key, value, wanted )
	if not fits( value, wanted ) then
		refuse( format( 'the field %s', key ), wanted, value )
	end
end

function libraryUtil.checkTypeMulti( functionName, position, value, allowed )
	for _, wanted in ipairs( allowed ) do
		if fits( value, wanted ) then
			return
		end
	end
	refuse( format( 'argument %d of %s', position, functionName ), table.concat( allowed, ' or ' ), value )
end

function libraryUtil.makeCheckSelfFunction( _, variable, object )
	return function ( self, method )
		if self ~= object then
			kit.fail( format( '%s is a method; call it as %s:%s()', method, variable, method ) )
		end
	end
end

return libraryUtil
