-- Adds the functions that take a pattern to the string library, and Scribunto's own.
local native, kit = ...

local matcher, patterns = native.string, kit.libraries.patterns

string.find = matcher.find
string.gsub = matcher.gsub
string.match = matcher.match
string.gmatch = patterns.gmatch( matcher )
string.gfind = string.gmatch
string.uupper = native.ustring.upper
string.ulower = native.ustring.lower

return string
