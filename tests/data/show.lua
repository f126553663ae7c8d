-- Turns cases into the functions of a module. Each prints its results in ASCII, or "error".
local function show( value, depth )
	if type( value ) == 'string' then
		return '"' .. value:gsub( '[^ -~]', function ( byte ) return '\\' .. byte:byte() end ) .. '"'
	elseif type( value ) ~= 'table' or depth > 4 or tostring( value ) ~= 'table' then
		return type( value ) == 'table' and '<' .. show( tostring( value ) ) .. '>' or tostring( value )
	end
	local entries = {}
	for key, item in pairs( value ) do
		entries[#entries + 1] = show( key, depth + 1 ) .. '=' .. show( item, depth + 1 )
	end
	return '(' .. table.concat( entries, ' ' ) .. ')'
end

local function showAll( ... )
	local shown = {}
	for index = 1, select( '#', ... ) do
		shown[index] = show( select( index, ... ), 0 )
	end
	return table.concat( shown, ', ' )
end

local function case( work )
	return function ( frame )
		local hasWorked, shown = pcall( function () return showAll( work( frame ) ) end )
		return hasWorked and shown or 'error'
	end
end

-- The first few turns of a loop.
local function turns( step, state, key )
	local all = {}
	repeat
		local values = { step( state, key ) }
		all[#all + 1], key = showAll( unpack( values ) ), values[1]
	until key == nil or #all == 12
	return table.concat( all, ' / ' )
end

local function sorted( subject )
	local entries = {}
	for key, value in pairs( subject ) do
		entries[#entries + 1] = showAll( key, value )
	end
	table.sort( entries )
	return table.concat( entries, ' / ' )
end
