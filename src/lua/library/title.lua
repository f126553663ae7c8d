-- mw.title. A title's fields are worked out when they are read, since some may be unknown.
local _, kit = ...

local expect, host = kit.expect, kit.host

local title = {}

local MEDIA, SPECIAL, FILE = -2, -1, 6

local function live()
	kit.unknown( 'live' )
end

local function namespaceNumber( given )
	local number = tonumber( given )
	if number then
		return host( 'hasNamespace', number ) and math.floor( number + 0.5 ) or kit.fail( 'there is no such namespace' )
	end
	return host( 'namespaceNamed', expect( given, 'string', 'a namespace' ) ) or kit.fail( 'there is no such namespace' )
end

local function fact( namespace, name )
	return host( 'namespaceFact', namespace, name )
end

local function subjectOf( namespace )
	return namespace < 0 and namespace or namespace - namespace % 2
end

local function talkOf( namespace )
	return namespace >= 0 and subjectOf( namespace ) + 1 or nil
end

-- What stands before the first slash, before the last, and after the last.
local function subpageParts( page )
	local root, rest = page.text:match( '^([^/]*)/(.*)' )
	if root and kit.libraries.site.hasSubpages( page.namespace ) then
		return root, page.text:match( '^(.*)/([^/]*)$' )
	end
	return page.text, page.text, page.text
end

local newTitle

local function inNamespace( page, self, namespace )
	return namespace == page.namespace and self or namespace and title.makeTitle( namespace, page.text )
end

local function fileOf( page )
	return ( page.namespace == FILE or page.namespace == MEDIA ) and live() or nil
end

local function ask( request )
	return function ( page )
		return host( request, page.namespace, page.text )
	end
end

-- Each takes what is stored of a title, and the object.
local fields = {
	interwiki = function () return '' end,
	isExternal = function () return false end,
	isLocal = function () return true end,
	isSpecialPage = function ( page ) return page.namespace == SPECIAL end,
	isTalkPage = function ( page ) return page.namespace == talkOf( page.namespace ) end,
	canTalk = function ( page ) return page.namespace >= 0 end,
	isContentPage = function ( page ) return fact( page.namespace, 'isContent' ) end,
	nsText = function ( page ) return ( fact( page.namespace, 'name' ):gsub( ' ', '_' ) ) end,
	subjectNsText = function ( page ) return fact( subjectOf( page.namespace ), 'name' ) end,
	talkNsText = function ( page ) return talkOf( page.namespace ) and fact( talkOf( page.namespace ), 'name' ) end,
	prefixedText = function ( page )
		return page.namespace == 0 and page.text or fact( page.namespace, 'name' ) .. ':' .. page.text
	end,
	fullText = function ( page, self )
		return page.fragment == '' and self.prefixedText or self.prefixedText .. '#' .. page.fragment
	end,
	isSubpage = function ( page ) return subpageParts( page ) ~= page.text end,
	rootText = function ( page ) return ( subpageParts( page ) ) end,
	baseText = function ( page ) return ( select( 2, subpageParts( page ) ) ) end,
	subpageText = function ( page ) return ( select( 3, subpageParts( page ) ) ) end,
	rootPageTitle = function ( page, self ) return title.makeTitle( page.namespace, self.rootText ) end,
	basePageTitle = function ( page, self ) return title.makeTitle( page.namespace, self.baseText ) end,
	talkPageTitle = function ( page, self ) return inNamespace( page, self, talkOf( page.namespace ) ) end,
	subjectPageTitle = function ( page, self ) return inNamespace( page, self, subjectOf( page.namespace ) ) end,
	exists = ask( 'exists' ),
	contentModel = ask( 'contentModel' ),
	content = function ( page ) return host( 'content', page.namespace, page.text ) or false end,
	isRedirect = function ( page ) return host( 'redirect', page.namespace, page.text ) ~= nil end,
	redirectTarget = function ( page ) return newTitle( host( 'redirect', page.namespace, page.text ) ) or false end,
	id = function ( _, self ) return self.exists and live() or 0 end,
	file = fileOf, fileExists = fileOf,
	protectionLevels = live, cascadingProtection = live, categories = live, isDisambiguationPage = live,
	pageLang = function () kit.unknown() end,
}

local methods = { getContent = ask( 'content' ) }

function methods.inNamespace( page, namespace )
	return page.namespace == namespaceNumber( namespace )
end

function methods.inNamespaces( page, ... )
	for index = 1, select( '#', ... ) do
		if methods.inNamespace( page, ( select( index, ... ) ) ) then
			return true
		end
	end
	return false
end

function methods.hasSubjectNamespace( page, namespace )
	return subjectOf( page.namespace ) == namespaceNumber( namespace )
end

function methods.isSubpageOf( page, other )
	return page.namespace == expect( other, 'table', 'a title' ).namespace and page.text:sub( 1, #other.text + 1 ) == other.text .. '/'
end

function methods.subPageTitle( page, text )
	return title.makeTitle( page.namespace, page.text .. '/' .. expect( text, 'string', 'a subpage' ) )
end

function methods.partialUrl( page )
	return host( 'call', 'urlencode', { page.text, 'WIKI' } )
end

for _, name in ipairs{ 'fullUrl', 'localUrl', 'canonicalUrl' } do
	methods[name] = function () return kit.UNKNOWN_TEXT end
end

-- What is stored of each title object of the running call.
local function pages()
	local call = kit.current()
	call.pages = call.pages or {}
	return call.pages
end

for name, method in next, methods do
	local function withPage( self, ... )
		return method( pages()[self] or kit.fail( 'a method of a title must be called with a colon' ), ... )
	end
	fields[name] = function () return withPage end
end

function title.equals( left, right )
	return left.interwiki == right.interwiki and left.namespace == right.namespace and left.text == right.text
end

function title.compare( left, right )
	for _, field in ipairs{ 'interwiki', 'namespace', 'text' } do
		if left[field] ~= right[field] then
			return left[field] < right[field] and -1 or 1
		end
	end
	return 0
end

local metatable = kit.hide{
	__eq = title.equals,
	__lt = function ( left, right ) return title.compare( left, right ) < 0 end,
	__tostring = function ( self ) return self.prefixedText end,
	-- It would give fields that are unknown.
	__pairs = live,
	__index = function ( self, key )
		local page, field = pages()[self], fields[key]
		if field then
			return field( page, self )
		end
		return page[key]
	end,
	__newindex = function ( self, key, value )
		if key == 'fragment' then
			pages()[self].fragment = expect( value, 'string', 'a fragment' ):gsub( '[%s_]+', ' ' ):gsub( ' $', '' )
		elseif fields[key] and key ~= 'content' or pages()[self][key] then
			kit.fail( 'the field ' .. key .. ' of a title cannot be changed' )
		else
			rawset( self, key, value )
		end
	end,
}

function newTitle( namespace, text, fragment )
	if not namespace then
		return nil
	end
	local self = setmetatable( {}, metatable )
	pages()[self] = { namespace = namespace, text = text, fragment = fragment or '' }
	return self
end

function title.getCurrentTitle()
	return newTitle( host( 'shownTitle' ) )
end

function title.new( text, namespace )
	if type( text ) == 'number' then
		return text ~= 0 and live() or nil
	end
	return newTitle( host( 'title', expect( text, 'string', 'a title' ), namespace == nil and 0 or namespaceNumber( namespace ) ) )
end

function title.makeTitle( namespace, text, fragment, interwiki )
	namespace = namespaceNumber( namespace )
	if interwiki ~= nil and interwiki ~= '' then
		kit.unknown()
	end
	text = expect( text, 'string', 'a title' )
	if expect( fragment or '', 'string', 'a fragment' ) ~= '' and fragment then
		text = text .. '#' .. fragment
	end
	return newTitle( host( 'titleIn', text, namespace ) )
end

function title.newBatch()
	kit.unknown()
end

return title
