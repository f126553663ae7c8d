-- mw.html. A node's fields have Scribunto's names, since modules read and set them.
local native, kit = ...

local concat, find, remove = table.concat, string.find, table.remove
local setmetatable, type = setmetatable, type
local expect = kit.expect
local escape, escapeCss = native.html.escape, native.html.escapeCss

local IS_VOID = {}
for name in string.gmatch( 'area base br col command embed hr img input keygen link meta param source track wbr', '%a+' ) do
	IS_VOID[name] = true
end

local Node = {}

local function render( node )
	local output = {}
	node:_build( output )
	return concat( output )
end

-- Each #invoke has its own, since some modules add methods to it.
local function nodeMetatable()
	local call = kit.current()
	call.nodeMetatable = call.nodeMetatable or { __index = kit.copy( Node ), __tostring = render }
	return call.nodeMetatable
end

local function expectText( value, what )
	if type( value ) ~= 'number' then
		expect( value, 'string', what )
	end
end

local function expectTextOrNil( value, what )
	if value ~= nil and type( value ) ~= 'string' then
		expectText( value, what )
	end
end

local function optionsOf( options )
	return options == nil and {} or expect( options, 'table', "a node's options" )
end

local function newNode( name, options )
	if name ~= nil and find( expect( name, 'string', "a tag's name" ), '%W' ) then
		kit.fail( 'a tag cannot be named ' .. name )
	end
	return setmetatable( {
		tagName = name ~= '' and name or nil,
		selfClosing = IS_VOID[name] or options.selfClosing or false,
		parent = options.parent,
		attributes = {},
		styles = {},
		nodes = {},
	}, nodeMetatable() )
end

-- Attributes and styles are lists of { name, val }. Raw CSS stands among the styles as it is.
local function lookUp( list, name )
	for index = 1, #list do
		if list[index].name == name then
			return list[index], index
		end
	end
end

local function assign( list, name, value )
	local entry, index = lookUp( list, name )
	if value == nil then
		if entry then
			remove( list, index )
		end
	elseif entry then
		entry.val = value
	else
		list[#list + 1] = { name = name, val = value }
	end
end

local function assignAll( node, method, values, surplus )
	if surplus ~= nil then
		kit.fail( method .. ' takes a table, or a name and a value, but not both' )
	end
	for name, value in pairs( values ) do
		node[method]( node, name, value )
	end
	return node
end

local function append( node, child )
	if node.selfClosing then
		kit.fail( 'a tag that closes itself has no content' )
	elseif child then
		local children = node.nodes
		children[#children + 1] = child
	end
	return node
end

Node.node = append

function Node:wikitext( ... )
	kit.noteNumbers( ... )
	for _, text in ipairs { ... } do
		expectText( text, 'wikitext' )
		append( self, text )
	end
	return self
end

function Node:newline()
	return self:wikitext( '\n' )
end

function Node:tag( name, options )
	expect( name, 'string', "a tag's name" )
	options = optionsOf( options )
	options.parent = self
	local child = newNode( name, options )
	self:node( child )
	return child
end

function Node:attr( name, value )
	if type( name ) == 'table' then
		return assignAll( self, 'attr', name, value )
	end
	expectTextOrNil( value, "an attribute's value" )
	if name == 'style' then
		self.styles = { value }
	elseif find( expect( name, 'string', "an attribute's name" ), '^[%a_:][%w_:.-]*$' ) then
		assign( self.attributes, name, value )
	else
		kit.fail( 'an attribute cannot be named ' .. name )
	end
	return self
end

function Node:getAttr( name )
	local entry = lookUp( self.attributes, expect( name, 'string', "an attribute's name" ) )
	return entry and entry.val
end

function Node:addClass( class )
	if class == nil then
		return self
	end
	expectText( class, 'a class' )
	local entry = lookUp( self.attributes, 'class' )
	if entry then
		entry.val = entry.val .. ' ' .. class
	else
		self:attr( 'class', class )
	end
	return self
end

function Node:css( name, value )
	if type( name ) == 'table' then
		return assignAll( self, 'css', name, value )
	end
	expectText( name, "a style's name" )
	expectTextOrNil( value, "a style's value" )
	assign( self.styles, name, value )
	return self
end

function Node:cssText( css )
	expectTextOrNil( css, 'CSS' )
	self.styles[#self.styles + 1] = css
	return self
end

function Node:done()
	return self.parent or self
end

function Node:allDone()
	if self.parent then
		return Node.allDone( self.parent )
	end
	return self
end

local function styleText( styles )
	local rules = {}
	for index, style in ipairs( styles ) do
		rules[index] = type( style ) == 'table' and escapeCss( style.name, style.val ) or escape( style )
	end
	return concat( rules, ';' )
end

local function openingTag( node )
	local tag = '<' .. node.tagName
	for _, attribute in ipairs( node.attributes ) do
		tag = tag .. ' ' .. attribute.name .. '="' .. escape( attribute.val ) .. '"'
	end
	if #node.styles > 0 then
		tag = tag .. ' style="' .. styleText( node.styles ) .. '"'
	end
	return tag .. ( node.selfClosing and ' />' or '>' )
end

-- Under this name, a module's own objects can be children too.
function Node:_build( output )
	if self.tagName then
		output[#output + 1] = openingTag( self )
		if self.selfClosing then
			return
		end
	end
	for _, child in ipairs( self.nodes ) do
		if type( child ) == 'table' then
			child:_build( output )
		elseif child then
			output[#output + 1] = type( child ) == 'string' and child or tostring( child )
		end
	end
	if self.tagName then
		output[#output + 1] = '</' .. self.tagName .. '>'
	end
end

return {
	create = function ( name, options )
		return newNode( name, optionsOf( options ) )
	end,
}
