local units = {}

function units.tonnes(frame)
    return tonumber(frame.args[1]) / 1000
end

return units
