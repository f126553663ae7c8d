return { run = function (frame)
	return tonumber(frame.args[1]) * 2
end }
