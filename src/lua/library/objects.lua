-- mw.clone, mw.allToString and mw.dumpObject.
local _, kit = ...

local getmetatable = kit.getmetatable

local objects = {}

local function clone( value, clones )
	if type( value ) ~= 'table' then
		return value
	elseif not clones[value] then
		local copy, metatable = {}, getmetatable( value )
		clones[value] = copy
		if metatable then
			setmetatable( copy, clone( metatable, clones ) )
		end
		for key, item in pairs( value ) do
			copy[key] = clone( item, clones )
		end
	end
	return clones[value]
end

function objects.clone( value )
	return clone( value, {} )
end

function objects.allToString( ... )
	local texts = {}
	for index = 1, select( '#', ... ) do
		texts[index] = tostring( ( select( index, ... ) ) )
	end
	return table.concat( texts, '\t' )
end

local function comesBefore( left, right )
	local kind = type( left )
	if kind ~= type( right ) then
		return kind < type( right )
	elseif kind == 'boolean' then
		return right and not left
	end
	return ( kind == 'string' or kind == 'number' ) and left < right
end

function objects.dump( subject )
	local labels, counts, isShown = {}, {}, {}

	-- Tables and functions are numbered, so that a second sight of one can be told.
	local function label( value )
		local kind = type( value )
		if kind == 'string' then
			return string.format( '%q', value )
		elseif kind ~= 'table' and kind ~= 'function' then
			return tostring( value )
		elseif not labels[value] then
			labels[value] = tostring( value )
			if labels[value] == kind then
				counts[kind] = ( counts[kind] or 0 ) + 1
				labels[value] = kind .. '#' .. counts[kind]
			else
				isShown[value] = true
			end
		end
		return labels[value]
	end

	local function show( value, margin )
		local text = label( value )
		if type( value ) ~= 'table' or isShown[value] then
			return text
		end
		isShown[value] = true
		local lines, inner, keys, isItem = { text .. ' {' }, margin .. '    ', {}, {}
		if getmetatable( value ) then
			lines[2] = inner .. 'metatable = ' .. label( getmetatable( value ) )
		end
		for index, item in ipairs( value ) do
			lines[#lines + 1], isItem[index] = inner .. show( item, inner ) .. ',', true
		end
		for key in pairs( value ) do
			if not isItem[key] then
				keys[#keys + 1] = key
			end
		end
		table.sort( keys, comesBefore )
		for _, key in ipairs( keys ) do
			lines[#lines + 1] = inner .. '[' .. label( key ) .. '] = ' .. show( value[key], inner ) .. ','
		end
		return table.concat( lines, '\n' ) .. '\n' .. margin .. '}'
	end

	return show( subject, '' )
end

return objects
