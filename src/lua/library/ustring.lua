-- mw.ustring
local native, kit = ...

local getmetatable, type = getmetatable, type
local matcher, patterns = native.ustring, kit.libraries.patterns
local gsub = matcher.gsub

local ustring = { byte = string.byte, format = string.format, rep = string.rep, gmatch = patterns.gmatch( matcher ) }

for _, name in ipairs {
	'byteoffset', 'char', 'codepoint', 'find', 'isutf8', 'len', 'lower', 'match', 'maxPatternLength',
	'maxStringLength', 'sub', 'toNFC', 'toNFD', 'toNFKC', 'toNFKD', 'upper',
} do
	ustring[name] = matcher[name]
end

function ustring.gcodepoint( text, first, last )
	kit.expect( text, 'string', 'the text of gcodepoint' )
	local codes, at = matcher.listCodepoints( text, first, last == nil and -1 or last ), 0
	return function ()
		at = at + 1
		if codes[at] then
			return codes[at]
		end
	end
end

-- Scribunto hands a table to PHP, which sees what pairs sees: __pairs counts, and __index does not.
local function listed( replacements )
	local copy = {}
	for key, value in pairs( replacements ) do
		copy[key] = value
	end
	return copy
end

function ustring.gsub( text, pattern, replacement, limit )
	if getmetatable( replacement ) ~= nil then
		replacement = listed( replacement )
	end
	return gsub( text, pattern, replacement, limit )
end

return ustring
