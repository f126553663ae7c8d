-- What all libraries share, and the basic functions that must differ from plain Lua's.
local controls, OWN_WORDS = ...

local error, getmetatable, next, rawget, select, type = error, getmetatable, next, rawget, select, type
local plainIpairs, plainPcall, plainTostring, plainXpcall = ipairs, pcall, tostring, xpcall
local plainFind = string.find
local caught, charge, metafield = controls.caught, controls.charge, controls.metafield

local kit = { libraries = {}, charge = charge, unknown = controls.giveUp }

-- Raising an error searches the stack for names and lines.
local ERROR_STEPS = 500
-- Working apart starts the count of instructions anew, which loses those since the last tick.
local APART_STEPS = 250

function kit.apart( work, job )
	charge( APART_STEPS )
	controls.apart( work, job )
end

-- The running #invoke: its environment, its frame, and the function that asks the wiki.
local current

function kit.enter( call )
	local outer = current
	current = call
	return outer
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

function kit.host( ... )
	return current.ask( ... )
end

function kit.fail( message )
	error( OWN_WORDS .. message .. OWN_WORDS, 0 )
end

-- An error message without the chunk and the line that Lua put before it.
function kit.withoutPlace( message )
	return ( select( 3, plainFind( message, '^[^:]*:%d+: (.*)' ) ) ) or message
end

-- Stands for text that is unknown, and that modules mostly only hand on. A search in it gives up.
kit.UNKNOWN_TEXT = OWN_WORDS

function kit.expect( value, kind, what )
	if type( value ) ~= kind then
		kit.fail( what .. ' must be a ' .. kind .. ', not a ' .. type( value ) )
	end
	return value
end

function kit.copy( original )
	local copy = {}
	for key, value in next, original do
		copy[key] = value
	end
	return copy
end

-- Gives a function that copies a library. It is a table's constructor, which sizes the table once
-- and so is several times as quick as filling it.
function kit.copier( library )
	local fields = {}
	for name in next, library do
		fields[#fields + 1] = string.format( '[%q] = library[%q]', name, name )
	end
	local source = 'local library = ... return function () return { ' .. table.concat( fields, ', ' ) .. ' } end'
	return loadstring( source )( library )
end

-- A table of which any use is unknown.
function kit.absent( why )
	local function giveUp()
		kit.unknown( why )
	end
	return setmetatable( {}, { __index = giveUp, __call = giveUp, __pairs = giveUp, __ipairs = giveUp } )
end

-- Metatables that several calls share. A module may only have a copy.
local hidden = setmetatable( {}, { __mode = 'k' } )

function kit.hide( metatable )
	hidden[metatable] = true
	return metatable
end

function kit.getmetatable( value )
	if type( value ) ~= 'table' then
		return nil
	end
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

-- Scribunto prints no addresses.
function kit.tostring( ... )
	local text, kind = plainTostring( ... ), type( ( ... ) )
	if kind == 'function' or kind == 'table' and metafield( ..., '__tostring' ) == nil then
		return kind
	end
	return text
end

local function honouring( event, plain )
	return function ( subject )
		local metatable = getmetatable( subject )
		if metatable ~= nil and type( subject ) == 'table' then
			local own = type( metatable ) == 'table' and rawget( metatable, event ) or metafield( subject, event )
			if own then
				local step, state, first = own( subject )
				return step, state, first
			end
		end
		return plain( subject )
	end
end

kit.pairs, kit.ipairs = honouring( '__pairs', pairs ), honouring( '__ipairs', plainIpairs )

local function settle( hasWorked, ... )
	if hasWorked then
		return true, ...
	end
	local problem = ...
	charge( ERROR_STEPS + ( type( problem ) == 'string' and #problem / 4 or 0 ) )
	return false, caught( problem )
end

function kit.pcall( ... )
	return settle( plainPcall( ... ) )
end

function kit.xpcall( work, handler )
	return settle( plainXpcall( work, function ( problem )
		-- What must end the call is no business of the handler's.
		local mayBeSeen, seen = plainPcall( caught, problem )
		if mayBeSeen then
			return ( handler( seen ) )
		end
		return problem
	end ) )
end

-- Each cycle of the collector tells about how much was allocated. The finaliser has no Lua code,
-- whose instructions would count for whichever call happens to run.
kit.collectorWatch = getmetatable( newproxy( true ) )
kit.collectorWatch.__gc = controls.collected

return kit
