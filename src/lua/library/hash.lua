-- mw.hash
local native = ...

return native.hash
