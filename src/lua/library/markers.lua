-- The strip markers that stand for tags such as <nowiki> and <ref>.
local _, kit = ...

local find, gsub = string.find, string.gsub

local markers = {}

local MARKER = '\127\'"`UNIQ%-[^\127<>&\'"]+%-QINU`"\'\127'
local NOWIKI_TAG = '</?[Nn][Oo][Ww][Ii][Kk][Ii][^>]*>'
local ESCAPES = { ['<'] = '&lt;', ['>'] = '&gt;', ['-{'] = '-&#123;', ['}-'] = '&#125;-' }

local function replaceMarkers( text, replacement )
	return ( gsub( kit.expect( text, 'string', 'a text with markers' ), MARKER, replacement ) )
end

local function isNowiki( marker )
	return find( marker, 'UNIQ--nowiki-', 1, true )
end

local function escapedContent( marker )
	if not isNowiki( marker ) then
		return marker
	end
	local content = gsub( kit.host( 'nowiki', marker ), NOWIKI_TAG, '' )
	-- PHP takes a lone 0 for nothing.
	if content == '0' then
		return ''
	end
	-- In "}-{" the hyphen belongs to the first pair.
	content = gsub( content, '}?%-?{?', function ( run )
		return ESCAPES[run] or run == '}-{' and '&#125;-{'
	end )
	return ( gsub( content, '[<>]', ESCAPES ) )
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
	return replaceMarkers( text, asItIs and refuseNowiki or escapedContent )
end

function markers.unstrip( text )
	return markers.killMarkers( markers.unstripNoWiki( text, true ) )
end

return markers
