-- Frame objects. The host knows each frame by a number.
local _, kit = ...

local host = kit.host

local frames = { OWN = 0, PARENT = 1, EMPTY = 2 }

-- Some modules try hundreds of names. After so many misses, one request settles all that are absent.
local MAX_MISSES = 4

local function isText( value )
	return type( value ) == 'string' or type( value ) == 'number'
end

local function asArguments( given )
	local arguments = {}
	for key, value in pairs( given == nil and {} or kit.expect( given, 'table', 'the arguments' ) ) do
		if not isText( key ) or not isText( value ) and type( value ) ~= 'boolean' then
			kit.fail( 'an argument must be a string, a number or a boolean' )
		end
		arguments[key] = value == true and '1' or value and tostring( value ) or ''
	end
	return arguments
end

local function asText( value, what )
	return isText( value ) and tostring( value ) or kit.fail( what .. ' must be a string' )
end

-- A method takes its one argument by itself, or under a name in a table.
local function option( given, name )
	if type( given ) == 'table' then
		return given[name]
	end
	return given
end

local function lazyValue( compute )
	local value
	return { expand = function ()
		value = value or compute()
		return value
	end }
end

-- Each argument is expanded when it is first read.
local function lazyArguments( number )
	local values, names = {}, nil
	local misses, isGiven = 0, nil

	local function fetch( name )
		if type( name ) == 'string' and ( names or isGiven and not isGiven[name] ) then
			return false
		end
		local value = host( 'argument', number, name )
		misses = value and misses or misses + 1
		isGiven = isGiven or misses == MAX_MISSES and host( 'argumentNames', number )
		return value or false
	end

	local function read( _, key )
		local name = tostring( key )
		local value = values[name]
		if value == nil then
			value = fetch( name )
			values[name] = value
		end
		return value or nil
	end

	local function nextItem( _, index )
		local value = read( nil, index + 1 )
		if value then
			return index + 1, value
		end
	end

	local function allPairs()
		if not names then
			local all = host( 'arguments', number )
			names = {}
			for name, value in next, all do
				names[#names + 1], values[tostring( name )] = name, value
			end
		end
		local index = 0
		return function ()
			index = index + 1
			local name = names[index]
			if name then
				return name, values[tostring( name )]
			end
		end
	end

	return setmetatable( {}, { __index = read, __pairs = allPairs, __ipairs = function () return nextItem, nil, 0 end } ), read
end

-- The numbers after the first are those of the frame's ancestors.
function frames.new( number, ... )
	if not number then
		return nil
	end
	local ancestors = { ... }
	local args, read = lazyArguments( number )
	local frame = { args = args }

	local function check( self )
		if self ~= frame then
			kit.fail( 'a method of a frame must be called with a colon' )
		end
	end

	function frame:getParent()
		check( self )
		return frames.new( unpack( ancestors ) )
	end

	function frame:getTitle()
		check( self )
		return host( 'frameTitle', number )
	end

	function frame:getArgument( given )
		check( self )
		return lazyValue( function () return read( nil, option( given, 'name' ) ) end )
	end

	function frame:argumentPairs()
		check( self )
		return pairs( self.args )
	end

	function frame:newChild( given )
		check( self )
		local title = kit.expect( given, 'table', 'the options' ).title
		local child = host( 'newFrame', number, title ~= nil and tostring( title ) or nil, asArguments( given.args ) )
		return frames.new( child, number, unpack( ancestors ) )
	end

	function frame:preprocess( given )
		check( self )
		return host( 'preprocess', number, tostring( ( option( given, 'text' ) ) ) )
	end

	function frame:expandTemplate( given )
		check( self )
		local title = kit.expect( given, 'table', 'the options' ).title
		if title == nil then
			kit.fail( 'a template needs a title' )
		end
		local prefix = type( title ) == 'table' and title.namespace == 0 and ':' or ''
		return host( 'template', prefix .. tostring( title ), asArguments( given.args ) )
	end

	function frame:callParserFunction( name, arguments, ... )
		check( self )
		if type( name ) == 'table' then
			name, arguments = name.name, type( name.args ) == 'table' and name.args or { name.args }
		elseif type( arguments ) ~= 'table' then
			arguments = { arguments, ... }
		end
		return host( 'frameCall', number, asText( name, 'the name of a function' ), asArguments( arguments ) )
	end

	function frame:extensionTag( name, content, attributes )
		check( self )
		if type( name ) == 'table' then
			name, content, attributes = name.name, name.content, name.args
		end
		local arguments = asArguments( isText( attributes ) and { attributes } or attributes )
		table.insert( arguments, 1, content == nil and '' or asText( content, 'the content of a tag' ) )
		return host( 'frameCall', number, '#tag:' .. asText( name, 'the name of a tag' ), arguments )
	end

	function frame:newParserValue( given )
		check( self )
		local text = option( given, 'text' )
		return lazyValue( function () return self:preprocess( text ) end )
	end

	function frame:newTemplateParserValue( given )
		check( self )
		if kit.expect( given, 'table', 'the options' ).title == nil then
			kit.fail( 'a template needs a title' )
		end
		return lazyValue( function () return self:expandTemplate( given ) end )
	end

	return frame
end

return frames
