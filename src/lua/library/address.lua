-- The objects of mw.uri.
local _, kit = ...

local find, match, rawset, type = string.find, string.match, rawset, type
local query = kit.libraries.query

local address = {}

local PARTS = { 'protocol', 'user', 'password', 'host', 'port', 'path', 'query', 'fragment' }
local BRACKETED_HOST = '%[[^][/?#@]+%]'
local LAST_PORT = 65535

-- The text before a separator, and the text after it if it is there.
local function cut( text, separator )
	local at = text and find( text, separator, 1, true )
	if at then
		return text:sub( 1, at - 1 ), text:sub( at + 1 )
	end
	return text, nil
end

local function joined( before, separator, after )
	return after and ( before or '' ) .. separator .. after or before
end

local function hostAndPort( text )
	if text and find( text, '^' .. BRACKETED_HOST .. '$' ) then
		return text, nil
	end
	local host, port = match( text or '', '^(' .. BRACKETED_HOST .. '):(%d+)$' )
	if not host then
		host, port = cut( text, ':' )
	end
	return host, port and ( tonumber( port ) or kit.fail( 'a port must be a number' ) )
end

-- The fields that stand for several parts. Each is set to a string or to nil.
local getters, setters = {}, {}

function getters.userInfo( uri )
	return uri.user and joined( uri.user, ':', uri.password )
end

function setters.userInfo( uri, text )
	uri.user, uri.password = cut( text, ':' )
end

function getters.hostPort( uri )
	return joined( uri.host, ':', uri.port )
end

function setters.hostPort( uri, text )
	uri.host, uri.port = hostAndPort( text )
end

function getters.authority( uri )
	return uri.userInfo and uri.userInfo .. '@' .. ( uri.hostPort or '' ) or uri.hostPort
end

function setters.authority( uri, text )
	local before, after = cut( text, '@' )
	uri.userInfo = after and before
	uri.hostPort = after or before
end

function getters.queryString( uri )
	return uri.query and query.build( uri.query ) or nil
end

function setters.queryString( uri, text )
	uri.query = text and query.parse( text )
end

function getters.relativePath( uri )
	return joined( joined( uri.path or '', '?', uri.queryString ), '#', uri.fragment )
end

function setters.relativePath( uri, text )
	local beforeFragment, fragment = cut( text, '#' )
	uri.path, uri.queryString = cut( beforeFragment, '?' )
	uri.fragment = fragment
end

local function matching( ... )
	local patterns = { ... }
	return function ( value )
		for _, pattern in ipairs( patterns ) do
			if type( value ) == 'string' and find( value, '^' .. pattern .. '$' ) then
				return true
			end
		end
		return false
	end
end

local isPathAfterAuthority = matching( '', '/[^?#]*' )

local function isPath( path, uri )
	if uri.user or uri.password or uri.host or uri.port then
		return isPathAfterAuthority( path )
	end
	-- It must not read as an authority, nor as a protocol.
	return type( path ) == 'string' and not find( path, '[?#]' ) and not find( path, '^//' )
		and ( uri.protocol or not find( path, '^[^/]*:' ) )
end

local IS_VALID = {
	protocol = matching( '[^:/?#]+' ),
	user = matching( '[^:@/?#]*' ),
	password = matching( '[^:@/?#]*' ),
	host = matching( '[^:/?#]*', BRACKETED_HOST ),
	port = function ( port )
		return type( port ) == 'number' and port % 1 == 0 and port >= 1 and port <= LAST_PORT
	end,
	path = isPath,
	query = function ( fields )
		return type( fields ) == 'table'
	end,
	fragment = matching( '.*' ),
}

local methods = {}

function methods.validate( uri )
	kit.expect( uri, 'table', 'a URI' )
	for _, part in ipairs( PARTS ) do
		if ( uri[part] or part == 'path' ) and not IS_VALID[part]( uri[part], uri ) then
			return false, select( 2, pcall( kit.fail, 'the ' .. part .. ' of the URI is not valid' ) )
		end
	end
	return true, ''
end

local metatable = kit.hide {}

local function parsed( text )
	local uri = setmetatable( {}, metatable )
	local protocol, afterProtocol = match( text, '^([^:/?#]+):(.*)' )
	local authority, afterAuthority = match( afterProtocol or text, '^//([^/?#]*)(.*)' )
	uri.protocol, uri.authority, uri.relativePath = protocol, authority, afterAuthority or afterProtocol or text
	if not methods.validate( uri ) then
		kit.fail( 'the text is not a URI' )
	end
	return uri
end

function methods.parse( uri, text )
	local given = parsed( kit.expect( text, 'string', 'the text of a URI' ) )
	for _, part in ipairs( PARTS ) do
		-- A new user does not keep the password of the old one.
		if given[part] or part == 'password' and given.user then
			uri[part] = given[part]
		end
	end
	return uri
end

function methods.extend( uri, fields )
	kit.expect( fields, 'table', 'a query' )
	uri.query = uri.query or query.new()
	for name, value in pairs( fields ) do
		uri.query[name] = value
	end
	return uri
end

function methods.clone( original )
	local uri = {}
	for _, part in ipairs( PARTS ) do
		uri[part] = original[part]
	end
	uri.query = kit.libraries.objects.clone( uri.query )
	return setmetatable( uri, metatable )
end

function metatable.__index( uri, key )
	local get = getters[key]
	if get then
		return get( uri )
	end
	return methods[key]
end

function metatable.__newindex( uri, key, value )
	if setters[key] then
		setters[key]( uri, value and kit.expect( value, 'string', key ) or nil )
	elseif methods[key] then
		kit.fail( key .. ' is a method of a URI, and cannot be set' )
	else
		rawset( uri, key, value )
	end
end

function metatable.__tostring( uri )
	return ( uri.protocol and uri.protocol .. ':' or '' ) .. ( uri.authority and '//' .. uri.authority or '' ) .. uri.relativePath
end

-- In Scribunto the order depends on what has been done to other URIs.
function metatable.__pairs()
	kit.unknown()
end

address.fromText, address.fromTable, address.validate = parsed, methods.clone, methods.validate

return address
