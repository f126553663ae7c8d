-- bit32
local native = ...

return native.bit32
