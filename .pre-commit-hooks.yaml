- id: exprlint
  name: exprlint
  description: "Lint the #expr and #ifexpr calculations in MediaWiki wikitext"
  entry: exprlint
  language: rust
  # Page files by their ending, and files with no ending in a folder of templates.
  files: '(?i)\.(wiki|wikitext|mediawiki|mw|wikitxt|wt)$|(^|/)templates?([ _-]redirects)?/([^/]+/)*[^/.]+$'
  # What a walk skips, the hook must skip too, or it would find more than the baseline knows.
  # A file called just `.wikitext` is a page, and not hidden.
  exclude: '(^|/)(\.[^/]*[/.]|(README|LICEN[CS]E|COPYING|NOTICE|AUTHORS|CHANGELOG|CODEOWNERS|Makefile|Dockerfile)$)'
  # One run uses every core, and names a template's fault once.
  require_serial: true
