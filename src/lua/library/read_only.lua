-- The tables that mw.loadData gives. They are empty, and read frozen data through their metatable.
local native, kit = ...

local get, nextEntry, setmetatable = native.data.get, native.data.next, setmetatable

local readOnly = {}

-- The key under which a wrapper's fields hold the number of its table.
local NUMBER = {}

local function refuseChange()
	kit.fail( 'loaded data cannot be changed' )
end

-- Each load has its own wrappers, so that rawset on one shows in no other.
function readOnly.wrap( frozen )
	local wrappers, fieldsOf = {}, {}
	local metatable = { mw_loadData = true, __newindex = refuseChange }

	local function wrapperOf( number )
		local wrapper = wrappers[number]
		if not wrapper then
			wrapper = setmetatable( {}, metatable )
			wrappers[number], fieldsOf[wrapper] = wrapper, { [NUMBER] = number }
		end
		return wrapper
	end

	-- A field is taken from the frozen data once.
	local function read( wrapper, key )
		local fields = fieldsOf[wrapper]
		local value = fields[key]
		if value ~= nil then
			return value
		end
		local plain, number = get( frozen, fields[NUMBER], key )
		value = number and wrapperOf( number ) or plain
		if value ~= nil then
			fields[key] = value
		end
		return value
	end

	local function nextPair( wrapper, previous )
		local key, plain, number = nextEntry( frozen, fieldsOf[wrapper][NUMBER], previous )
		if key == nil then
			return nil
		end
		local own = rawget( wrapper, key )
		if own ~= nil then
			return key, own
		end
		return key, number and wrapperOf( number ) or plain
	end

	local function nextItem( wrapper, index )
		if read( wrapper, index + 1 ) ~= nil then
			return index + 1, wrapper[index + 1]
		end
	end

	function metatable.__pairs( wrapper ) return nextPair, wrapper, nil end
	function metatable.__ipairs( wrapper ) return nextItem, wrapper, 0 end
	metatable.__index, metatable.__metatable = read, metatable
	return wrapperOf( 0 )
end

return readOnly
