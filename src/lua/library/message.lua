-- mw.message. The wiki's messages are not at hand, so most texts are unknown.
local native, kit = ...

-- PHP prints the numbers.
local asText = native.ustring.asText

local message = {}

local function unknown()
	kit.unknown()
end

-- The punctuation of an English wiki that has no page to change it.
local PUNCTUATION = {
	['comma-separator'] = ', ', ['semicolon-separator'] = '; ', ['colon-separator'] = ': ', ['pipe-separator'] = ' | ',
	['word-separator'] = ' ', ['and'] = ' and', ellipsis = '...', parentheses = '($1)', brackets = '[$1]',
}

local function textFor( key )
	return PUNCTUATION[key] and kit.host( 'language' ) == 'en' and not kit.host( 'hasMessage', key ) and PUNCTUATION[key] or nil
end

local function asParameter( value )
	if type( value ) == 'table' and not value.raw and not value.num then
		return tostring( value )
	elseif type( value ) ~= 'table' and type( value ) ~= 'string' and type( value ) ~= 'number' then
		kit.fail( 'a parameter of a message must be a string or a number' )
	end
	return value
end

local function listOf( ... )
	local first = ...
	local isList = type( first ) == 'table' and not first.raw and not first.num and not ( kit.getmetatable( first ) or {} ).__tostring
	if isList and select( '#', ... ) > 1 then
		kit.fail( 'nothing may follow a list of parameters' )
	end
	return isList and first or { ... }, isList and table.maxn( first ) or select( '#', ... )
end

local function textOf( parameter )
	if type( parameter ) ~= 'table' then
		return asText( parameter )
	elseif parameter.num then
		return kit.libraries.language.getContentLanguage():formatNum( tonumber( parameter.num ) )
	end
	return asText( parameter.raw )
end

local function newMessage( rawText, ... )
	local self, parameters = {}, {}

	local function adding( wrap )
		return function ( _, ... )
			local values, count = listOf( ... )
			for index = 1, count do
				parameters[#parameters + 1] = wrap( values[index] )
			end
			return self
		end
	end

	self.params, self.rawParams, self.numParams = adding( asParameter ), adding( message.rawParam ), adding( message.numParam )
	self.exists, self.isBlank, self.isDisabled = unknown, unknown, unknown

	function self.inLanguage()
		return newMessage( nil )
	end

	function self.useDatabase()
		return self
	end

	function self.plain()
		if not rawText then
			return kit.UNKNOWN_TEXT
		end
		return ( rawText:gsub( '%$(%d+)', function ( digits )
			-- The longest number that has a parameter counts.
			for length = #digits, 1, -1 do
				local parameter = digits:sub( 1, 1 ) ~= '0' and parameters[tonumber( digits:sub( 1, length ) )]
				if parameter then
					return textOf( parameter ) .. digits:sub( length + 1 )
				end
			end
		end ) )
	end

	return setmetatable( self, { __tostring = self.plain } ):params( ... )
end

function message.new( key, ... )
	return newMessage( textFor( kit.expect( key, 'string', 'the key of a message' ) ), ... )
end

function message.newFallbackSequence()
	return newMessage( nil )
end

function message.newRawMessage( text, ... )
	return newMessage( kit.expect( text, 'string', 'a message' ), ... )
end

function message.rawParam( value )
	return { raw = type( value ) == 'table' and tostring( value ) or asParameter( value ) }
end

function message.numParam( value )
	return { num = kit.expect( value, 'number', 'a numeric parameter' ) }
end

function message.getDefaultLanguage()
	return kit.libraries.language.getContentLanguage()
end

return message
