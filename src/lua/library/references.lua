-- Character references, for mw.text.encode and mw.text.decode.
local native, kit = ...

local ustring = kit.libraries.ustring

local references = {}

local NAMED = {
	['"'] = '&quot;', ['&'] = '&amp;', ["'"] = '&#039;', ['<'] = '&lt;', ['>'] = '&gt;', ['\194\160'] = '&nbsp;',
}
local CHARACTERS, USUAL_SET = {}, ''
for character, reference in pairs( NAMED ) do
	CHARACTERS[reference] = character
	USUAL_SET = USUAL_SET .. character
end

local BASES = { ['#'] = 10, ['#x'] = 16 }
local LAST_CODE = 0x10FFFF

-- Scribunto encodes a character as the last new reference that it has decoded to it.
local function memory()
	local call = kit.current()
	call.references = call.references or { written = kit.copy( NAMED ), read = kit.copy( CHARACTERS ) }
	return call.references
end

local function remember( character, reference )
	local known = memory()
	known.written[character], known.read[reference] = reference, character
end

local function referenceFor( character )
	local written = memory().written
	if not written[character] then
		remember( character, '&#' .. ustring.codepoint( character ) .. ';' )
	end
	return written[character]
end

function references.encode( text, set )
	return ( ustring.gsub( text, '[' .. ( set or USUAL_SET ) .. ']', referenceFor ) )
end

local function characterFor( reference, prefix, digits )
	local read = memory().read
	local code = not read[reference] and BASES[prefix] and tonumber( digits, BASES[prefix] )
	if code and code <= LAST_CODE then
		remember( ustring.char( code ), reference )
	end
	return read[reference]
end

local function anyCharacterFor( reference, prefix, rest )
	return native.text.namedEntity( prefix .. rest ) or characterFor( reference, prefix, rest )
end

function references.decode( text, withAllNames )
	return ( string.gsub( text, '(&(#?x?)(%w+);)', withAllNames and anyCharacterFor or characterFor ) )
end

return references
