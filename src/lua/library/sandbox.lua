-- What all libraries share. The native part of the kit is in controls.rs.
local _, kit = ...

local error, getmetatable, select, type = error, getmetatable, select, type

-- Stands for text that is unknown, and that modules mostly only hand on. A search in it gives up.
local OWN_WORDS = kit.UNKNOWN_TEXT

-- The running #invoke: its environment, and what the libraries keep for it.
local current

function kit.enter( call )
	current = call
end

function kit.current()
	return current
end

function kit.environment()
	return current.environment
end

function kit.noteNumbers( ... )
	if current.noteNumbers then
		current.noteNumbers( ... )
	end
end

function kit.fail( message )
	error( OWN_WORDS .. message .. OWN_WORDS, 0 )
end

-- An error message without the chunk and the line that Lua put before it.
function kit.withoutPlace( message )
	return ( select( 3, string.find( message, '^[^:]*:%d+: (.*)' ) ) ) or message
end

function kit.expect( value, kind, what )
	if type( value ) ~= kind then
		kit.fail( what .. ' must be a ' .. kind .. ', not a ' .. type( value ) )
	end
	return value
end

-- A table of which any use is unknown.
function kit.absent( why )
	local function giveUp()
		kit.unknown( why )
	end
	return setmetatable( {}, { __index = giveUp, __call = giveUp, __pairs = giveUp, __ipairs = giveUp } )
end

-- Metatables that several calls share. A module may only have a copy.
local hidden = {}

function kit.hide( metatable )
	hidden[metatable] = true
	return metatable
end

function kit.getmetatable( value )
	local metatable = getmetatable( value )
	if not hidden[metatable] then
		return metatable
	end
	local copy = kit.copy( metatable )
	if type( copy.__index ) == 'table' then
		copy.__index = kit.copy( copy.__index )
	end
	return copy
end

return {}
