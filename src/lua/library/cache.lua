-- Keeps the compiled modules and the frozen data that this thread has lately used.
--
-- An entry has a `result`, which is a message if it `isError`, and a `weight`: its bytes, and the
-- steps that loading it took. A call counts the same whether or not an entry was kept.
local _, kit = ...

local cache = {}

-- Past this, all entries are dropped. The wiki's store gives them again at the cost of a copy.
local MAX_KEPT_BYTES = 24 * 2 ^ 20
local BYTES_PER_ENTRY = 200
-- Loading is not among a call's steps, so this is what bounds it.
local MAX_WEIGHT_OF_CALL = 200e6

local kept, keptBytes = {}, 0

local function bytesOf( entry )
	return type( entry.result ) == 'string' and #entry.result or entry.weight
end

local function keep( key, entry )
	local bytes = BYTES_PER_ENTRY + #key + bytesOf( entry )
	if keptBytes + bytes > MAX_KEPT_BYTES then
		kept, keptBytes = {}, 0
	end
	kept[key], keptBytes = entry, keptBytes + bytes
end

function cache.entry( result, isError, weight )
	return result ~= nil and { result = result, isError = isError, weight = weight } or nil
end

-- The entry under a key, which `load( name )` gives if none is kept.
function cache.get( key, load, name )
	local call = kit.current()
	call.entries = call.entries or {}
	local entry = call.entries[key]
	if entry then
		return entry
	end
	kit.apart( function ()
		entry = kept[key]
		if not entry then
			entry = load( name )
			if not entry.isAboutPage then
				keep( key, entry )
			end
		end
	end )
	call.entries[key], call.weight = entry, ( call.weight or 0 ) + #key + entry.weight
	if call.weight > MAX_WEIGHT_OF_CALL then
		kit.charge( math.huge )
	end
	return entry
end

function cache.forget( key )
	if kept[key] then
		kept[key], keptBytes = nil, keptBytes - BYTES_PER_ENTRY - #key - bytesOf( kept[key] )
	end
end

return cache
