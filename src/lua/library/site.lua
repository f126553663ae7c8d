-- mw.site. What the input does not say of the wiki is unknown when a module reads it.
local _, kit = ...

local site = {}

function site.hasSubpages( namespace )
	local stated = kit.host( 'namespaceFact', namespace, 'hasSubpages' )
	if stated == nil then
		return kit.host( 'assumedSubpages', namespace )
	end
	return stated
end

local FIELDS = {
	name = true, canonicalName = true, displayName = true, hasGenderDistinction = true, isContent = true,
	defaultContentModel = true,
}

local partlyKnown = kit.hide{ __index = function ( namespace, key )
	if key == 'hasSubpages' then
		return site.hasSubpages( namespace.id )
	end
	local isAbsent = not FIELDS[key] or key == 'displayName' and namespace.id ~= 0
		or key == 'defaultContentModel' and namespace.id < 828
	if not isAbsent then
		kit.unknown()
	end
end }

local function newNamespaces()
	local all, subjects, talks, contents = {}, {}, {}, {}
	for _, namespace in ipairs( kit.host( 'namespaces' ) ) do
		local id = namespace.id
		namespace.isTalk = id > 0 and id % 2 == 1
		namespace.isSubject, namespace.isMovable, namespace.isIncludable = not namespace.isTalk, id >= 0, true
		all[id], contents[id] = setmetatable( namespace, partlyKnown ), rawget( namespace, 'isContent' ) and namespace or nil
		;( namespace.isTalk and talks or subjects )[id] = namespace
	end
	for id, namespace in next, all do
		namespace.subject = id < 0 and namespace or all[id - id % 2]
		namespace.talk = id >= 0 and all[id - id % 2 + 1] or nil
		namespace.associated = namespace.isTalk and namespace.subject or rawget( namespace, 'talk' )
	end
	setmetatable( all, { __index = function ( _, name )
		local id = type( name ) == 'string' and kit.host( 'namespaceNamed', name )
		return id and rawget( all, id ) or nil
	end } )
	return { namespaces = all, subjectNamespaces = subjects, talkNamespaces = talks, contentNamespaces = contents }
end

local SETTINGS = { siteName = true, server = true, scriptPath = true, stylePath = true, currentVersion = true, wikiId = true }
local NAMESPACE_LISTS = { namespaces = true, subjectNamespaces = true, talkNamespaces = true, contentNamespaces = true }

local lazyFields = kit.hide{
	__pairs = function () kit.unknown() end,
	__index = function ( self, key )
		if SETTINGS[key] then
			return kit.host( 'setting', key )
		elseif NAMESPACE_LISTS[key] then
			for name, list in next, newNamespaces() do
				self[name] = list
			end
			return self[key]
		end
	end,
}

function site.new()
	return setmetatable( { stats = kit.absent( 'live' ), interwikiMap = kit.absent() }, lazyFields )
end

return site
