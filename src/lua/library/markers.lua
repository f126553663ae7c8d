-- The strip markers that stand for tags such as <nowiki> and <ref>.
local _, kit = ...

local find, gsub = string.find, string.gsub

local markers = {}

local MARKER = '\127\'"`UNIQ%-[^\127<>&\'"]+%-QINU`"\'\127'

local function replaceMarkers( text, replacement )
	return ( gsub( kit.expect( text, 'string', 'a text with markers' ), MARKER, replacement ) )
end

local function isNowiki( marker )
	return find( marker, 'UNIQ--nowiki-', 1, true )
end

local function contentOf( marker )
	if not isNowiki( marker ) then
		return marker
	end
	local content = kit.host( 'nowiki', marker )
	-- PHP takes a lone 0 for nothing.
	return content == '0' and '' or content
end

-- What a <nowiki> holds as it is differs between showing a page and expanding it.
local function refuseNowiki( marker )
	if isNowiki( marker ) then
		kit.unknown()
	end
end

function markers.killMarkers( text )
	return replaceMarkers( text, '' )
end

function markers.unstripNoWiki( text, asItIs )
	return replaceMarkers( text, asItIs and refuseNowiki or contentOf )
end

function markers.unstrip( text )
	return markers.killMarkers( markers.unstripNoWiki( text, true ) )
end

return markers
