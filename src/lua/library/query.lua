-- Query strings, for mw.uri.
local native, kit = ...

local gsub, match, sub = string.gsub, string.match, string.sub
local decode, encode = native.text.decodePath, native.text.encodeQuery

local query = {}

local function withdraw( list, item )
	local count = 0
	for index, other in ipairs( list ) do
		list[index] = nil
		if other ~= item then
			count = count + 1
			list[count] = other
		end
	end
end

-- A table that pairs goes through in the order in which its keys were added. As in Scribunto, a
-- clone shares that order with its original, so cloning disturbs both.
function query.new()
	local keys, wasAdded = {}, {}
	return setmetatable( {}, {
		__newindex = function ( fields, key, value )
			rawset( fields, key, value )
			if wasAdded[key] then
				withdraw( keys, key )
			end
			keys[#keys + 1], wasAdded[key] = key, true
		end,
		__pairs = function ( fields )
			local place, last = 0, #keys
			local function step()
				place = place + 1
				local key = keys[place]
				if place > last then
					return nil
				elseif fields[key] ~= nil then
					return key, fields[key]
				end
				return step()
			end
			return step
		end,
	} )
end

-- A name that comes again gathers its values in a list.
local function add( fields, name, value )
	local earlier = fields[name]
	if type( earlier ) == 'table' then
		earlier[#earlier + 1] = value
	else
		fields[name] = earlier and { earlier, value } or value
	end
end

local function position( value, default )
	return value == nil and default or kit.expect( value, 'number', 'a position in a query string' )
end

function query.parse( text, first, last )
	text = sub( kit.expect( text, 'string', 'a query string' ), position( first, 1 ), position( last, -1 ) )
	text = gsub( match( text, '^%??(.*)' ), '%+', ' ' )
	local fields = query.new()
	for name, equals, value, ending in string.gmatch( text, '([^&=]*)(=?)([^&]*)(&?)' ) do
		if name .. equals .. ending ~= '' then
			add( fields, decode( name ), equals ~= '' and decode( value ) )
		end
	end
	return fields
end

function query.build( fields )
	local parts = {}
	for name, values in pairs( kit.expect( fields, 'table', 'a query' ) ) do
		values = type( values ) == 'table' and values or { values }
		for index = 1, #values do
			parts[#parts + 1] = encode( name ) .. ( values[index] and '=' .. encode( values[index] ) or '' )
		end
	end
	return table.concat( parts, '&' )
end

return query
