-- require( 'strict' ): makes it an error to read or set a global that does not exist.
local _, kit = ...

-- Lua 5.1 itself may look for this one.
local ALWAYS_ALLOWED = 'arg'

local function read( _, name )
	if name ~= ALWAYS_ALLOWED then
		kit.fail( 'there is no global named ' .. name )
	end
	return nil
end

local function write( globals, name, value )
	if name ~= ALWAYS_ALLOWED then
		kit.fail( 'strict forbids the new global ' .. name )
	end
	rawset( globals, name, value )
end

local strict = {}

function strict.enforce()
	local globals = kit.environment()
	local metatable = kit.getmetatable( globals ) or {}
	metatable.__index, metatable.__newindex = read, write
	setmetatable( globals, metatable )
end

return strict
