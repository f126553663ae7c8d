-- mw.uri
local native, kit = ...

local find, gsub = string.find, string.gsub
local address, query = kit.libraries.address, kit.libraries.query

local uri = { buildQueryString = query.build, parseQueryString = query.parse, validate = address.validate }

-- Each way to encode, and what it writes for a space.
local STYLES = {
	QUERY = { encode = native.text.encodeQuery, space = '%+' },
	PATH = { encode = native.text.encodePath, space = ' ' },
	WIKI = { encode = native.text.encodeWiki, space = '_' },
}

local function styleNamed( name )
	return STYLES[string.upper( name or 'QUERY' )] or kit.fail( 'the encoding must be QUERY, PATH or WIKI' )
end

function uri.encode( text, style )
	return styleNamed( style ).encode( kit.expect( text, 'string', 'the text to encode' ) )
end

function uri.decode( text, style )
	kit.expect( text, 'string', 'the text to decode' )
	return native.text.decodePath( ( gsub( text, styleNamed( style ).space, ' ' ) ) )
end

function uri.anchorEncode( text )
	return kit.host( 'call', 'anchorencode', { kit.expect( text, 'string', 'an anchor' ) } )
end

local unknownAddress = kit.hide{
	__tostring = function () return kit.UNKNOWN_TEXT end,
	__index = function () kit.unknown() end,
}

-- A page's address depends on settings of the wiki that no export holds.
local function pageAddress( page, fields )
	kit.expect( page, 'string', "a page's name" )
	if fields ~= nil and type( fields ) ~= 'table' then
		kit.expect( fields, 'string', 'a query that is no table' )
	end
	return setmetatable( {}, unknownAddress )
end

uri.localUrl, uri.fullUrl, uri.canonicalUrl = pageAddress, pageAddress, pageAddress

function uri.new( from )
	if from == nil then
		-- The address of the current page.
		kit.unknown()
	elseif type( from ) == 'table' then
		return address.fromTable( from )
	end
	return address.fromText( kit.expect( from, 'string', 'a URI that is no table' ) )
end

return uri
