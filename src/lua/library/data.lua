-- mw.loadData and mw.loadJsonData.
local _, kit = ...

local host, cache, readOnly = kit.host, kit.libraries.cache, kit.libraries.readOnly

local data = {}

-- Runs `make` as the call `inner`, and gives the entry of its table or of its error.
local function frozenResultOf( make, inner )
	local call, frames, name = kit.current(), kit.libraries.frame, inner.dataModule
	function inner.noteRequest( request )
		inner.isAboutPage = inner.isAboutPage or frames.IS_ABOUT_PAGE[request]
		if call.noteRequest then
			call.noteRequest( request )
		end
	end
	local stepsBefore = host( 'stepsLeft' )
	kit.enter( inner )
	local hasWorked, result = pcall( function ()
		return host( 'freeze', kit.expect( make( name, inner ), 'table', 'the data of ' .. name ) )
	end )
	kit.enter( call )
	if type( result ) ~= 'string' then
		kit.unknown()
	end
	local steps = stepsBefore - host( 'stepsLeft' ) + ( inner.weight or 0 )
	local entry = cache.entry( result, not hasWorked, #result + steps )
	entry.isAboutPage = inner.isAboutPage
	return entry
end

-- Data is stored for all pages, unless loading it asked about the page.
local forOnePage, thatPage = {}, nil

local function entryOf( key, make, name )
	local page = kit.current().page
	local entry = thatPage == page and forOnePage[key] or cache.entry( host( 'storedData', key ) )
	if entry then
		return entry
	end
	-- Counted by itself, so that its weight does not depend on what was looked up before.
	local inner = { page = page, dataModule = name, key = key }
	kit.apart( function () entry = frozenResultOf( make, inner ) end, inner )
	if not entry.isAboutPage then
		host( 'storeData', key, entry )
		kit.libraries.package.forgetChunk( name )
	elseif thatPage == page then
		forOnePage[key] = entry
	else
		forOnePage, thatPage = { [key] = entry }, page
	end
	return entry
end

-- Gives a function that loads by name what `make( name, call )` returns.
local function loader( prefix, make )
	local function load( name )
		return entryOf( prefix .. name, make, name )
	end
	return function ( name )
		local entry = cache.get( prefix .. kit.expect( name, 'string', 'the name of a page' ), load, name )
		if entry.isAboutPage then
			host( 'dataOfPage' )
		end
		return entry.isError and error( entry.result, 0 ) or readOnly.wrap( entry.result )
	end
end

data.loadData = loader( 'lua ', function ( name, call )
	local frames = kit.libraries.frame
	call.environment = kit.newEnvironment( frames.new( frames.EMPTY ) )
	return call.environment.require( name )
end )

data.loadJsonData = loader( 'json ', function ( name )
	return kit.libraries.text.jsonDecode( host( 'json', name ) or kit.fail( name .. ' is no page of JSON' ) )
end )

return data
