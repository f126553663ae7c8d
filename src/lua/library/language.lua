-- mw.language.
local native, kit = ...

local expect, host = kit.expect, kit.host

local language = {}

local function unknown()
	kit.unknown()
end

language.fetchLanguageNames, language.getFallbacksFor = unknown, unknown

function language.isValidCode( code )
	return #expect( code, 'string', 'a language code' ) <= 128 and not code:find( '[:/\\%z&<>\'"#%[%]|{}%c]' ) and not code:find( '%%%x%x' )
end

-- For the methods that can answer without asking the wiki about the language.
local function checkCode( code )
	if not language.isValidCode( code ) then
		kit.fail( 'no language can have the code ' .. code )
	end
end

function language.isValidBuiltInCode( code )
	return expect( code, 'string', 'a language code' ):find( '^[a-z0-9-][a-z0-9-]+$' ) ~= nil
end

-- Other extensions add languages, so only "yes" is certain of a likely code.
local function isKnown( code )
	return language.isValidBuiltInCode( code ) and host( 'languageFact', code, 'own-name' ) ~= nil
end

language.isKnownLanguageTag, language.isSupportedLanguage = isKnown, isKnown

function language.fetchLanguageName( code, inLanguage )
	if inLanguage ~= nil then
		unknown()
	end
	code = expect( code, 'string', 'a language code' ):lower()
	return isKnown( code ) and host( 'languageFact', code, 'own-name' ) or ''
end

local function listOf( first, ... )
	local forms = {}
	for index, form in ipairs( type( first ) == 'table' and first or { first, ... } ) do
		forms[index] = tostring( form )
	end
	return forms
end

-- Each takes the language's code in place of the object.
local methods = {
	formatDuration = unknown, getDurationIntervals = unknown, getFallbackLanguages = unknown,
}

for _, case in ipairs{ 'lc', 'uc', 'lcfirst', 'ucfirst', 'caseFold' } do
	methods[case] = function ( code, text )
		return host( 'case', code, case, expect( text, 'string', 'a text' ) )
	end
end

function methods.getCode( code )
	return code
end

function methods.toBcp47Code( code )
	return host( 'languageFact', code, 'standard-code' )
end

function methods.getDir( code )
	return host( 'languageFact', code, 'direction' )
end

function methods.isRTL( code )
	return methods.getDir( code ) == 'rtl'
end

local function directed( leftToRight, rightToLeft )
	return function ( code, isOpposite )
		return methods.isRTL( code ) == not isOpposite and rightToLeft or leftToRight
	end
end

methods.getDirMark, methods.getDirMarkEntity = directed( '\226\128\142', '\226\128\143' ), directed( '&lrm;', '&rlm;' )

local ARROWS, forwards = { left = '←', right = '→', up = '↑', down = '↓' }, directed( '→', '←' )

function methods.getArrow( code, direction )
	direction = expect( direction or 'forwards', 'string', 'a direction' )
	if direction == 'forwards' or direction == 'backwards' then
		return forwards( code, direction == 'backwards' )
	end
	return ARROWS[direction]
end

function methods.formatNum( code, number, options )
	local isUngrouped = options ~= nil and expect( options, 'table', 'the options' ).noCommafy
	return host( 'formatNumber', code, expect( number, 'number', 'a number' ), isUngrouped and isUngrouped ~= 0 and isUngrouped ~= '' or false )
end

function methods.parseFormattedNumber( code, ... )
	if select( '#', ... ) == 0 then
		kit.fail( 'a number is missing' )
	end
	local text = ...
	if type( text ) ~= 'string' and type( text ) ~= 'number' then
		checkCode( code )
		return nil
	end
	return tonumber( host( 'readNumber', code, native.ustring.asText( text ) ) )
end

function methods.formatDate( code, format, date, isLocal )
	expect( format, 'string', 'a format' )
	return host( 'formatDate', code, format, expect( date or '', 'string', 'a date' ), expect( isLocal or false, 'boolean', 'the flag' ) )
end

function methods.convertPlural( code, count, ... )
	if select( '#', ... ) == 0 then
		kit.fail( 'the forms are missing' )
	end
	local general = {}
	for _, form in ipairs( listOf( ... ) ) do
		local number, text = form:match( '^(.-)=(.*)' )
		if not form:find( '%d=' ) then
			general[#general + 1] = form
		elseif number == tostring( count ) then
			checkCode( code )
			return text
		end
	end
	return general[host( 'plural', code, expect( count, 'number', 'a count' ) ) + 1] or general[#general] or ''
end

methods.plural = methods.convertPlural

function methods.convertGrammar( code, word, case )
	expect( case, 'string', 'a case' )
	return code == 'en' and expect( word, 'string', 'a word' ) or unknown()
end

function methods.grammar( code, case, word )
	return methods.convertGrammar( code, word, case )
end

function methods.gender( code, who, ... )
	if select( '#', ... ) == 0 then
		kit.fail( 'the forms are missing' )
	end
	checkCode( code )
	local forms = listOf( ... )
	local form = ( { male = 1, female = 2 } )[expect( who, 'string', 'a gender' )]
	return #forms < 2 and ( forms[1] or '' ) or forms[form] or kit.unknown( 'live' )
end

local objectMethods = {}
for name, method in next, methods do
	objectMethods[name] = function ( self, ... )
		if type( self ) ~= 'table' or type( self.code ) ~= 'string' then
			kit.fail( 'a method of a language must be called with a colon' )
		end
		return method( self.code, ... )
	end
end

local metatable = kit.hide{ __index = objectMethods }

function language.new( code )
	return setmetatable( { code = expect( code, 'string', 'a language code' ) }, metatable )
end

function language.getContentLanguage()
	return language.new( host( 'language' ) )
end

return language
