<mediawiki xmlns="http://www.mediawiki.org/xml/export-0.11/" version="0.11" xml:lang="en">
  <siteinfo>
    <sitename>Sample Game Wiki</sitename>
  </siteinfo>
  <page>
    <title>Template:Item</title>
    <ns>10</ns>
    <revision>
      <text xml:space="preserve">&lt;includeonly&gt;&lt;infobox&gt;
  &lt;title source="name"&gt;&lt;default&gt;{{PAGENAME}}&lt;/default&gt;&lt;/title&gt;
  &lt;image source="image"/&gt;
  &lt;group&gt;
    &lt;header&gt;Trade&lt;/header&gt;
    &lt;data source="price"&gt;
      &lt;label&gt;Price&lt;/label&gt;
      &lt;format&gt;{{#vardefineecho:price|{{{price}}}}} gold&lt;/format&gt;
    &lt;/data&gt;
    &lt;data source="price"&gt;
      &lt;label&gt;Resale&lt;/label&gt;
      &lt;format&gt;{{#expr: {{#var:price}} / 4 round 0}} gold&lt;/format&gt;
    &lt;/data&gt;
  &lt;/group&gt;
  &lt;data source="weight"&gt;
    &lt;label&gt;Class&lt;/label&gt;
    &lt;format&gt;{{#ifexpr: {{{weight}}} ≤ 5|Light|Heavy}}&lt;/format&gt;
  &lt;/data&gt;
&lt;/infobox&gt;{{#cargo_store:_table=Items|name={{PAGENAME}}|price={{#or:{{{price|}}}|0}}}}&lt;/includeonly&gt;</text>
    </revision>
  </page>
  <page>
    <title>Template:Monster</title>
    <ns>10</ns>
    <revision>
      <text xml:space="preserve">&lt;includeonly&gt;&lt;infobox&gt;
  &lt;title source="name"&gt;&lt;default&gt;{{PAGENAME}}&lt;/default&gt;&lt;/title&gt;
  &lt;data source="health"&gt;
    &lt;label&gt;Health on hard&lt;/label&gt;
    &lt;format&gt;{{#lstmap:{{{health}}}|;|@|&lt;esc&gt;{{#expr: @ * 1.5}}&lt;/esc&gt;|\_/\_}}&lt;/format&gt;
  &lt;/data&gt;
&lt;/infobox&gt;{{#invoke:Threat|rate|{{{level|1}}}}}Reward: {{#expr: {{#var:threat}} * 10}} gold.&lt;/includeonly&gt;</text>
    </revision>
  </page>
  <page>
    <title>Module:Threat</title>
    <ns>828</ns>
    <revision>
      <text xml:space="preserve">local p = {}

function p.rate( frame )
	local level = tonumber( frame.args[1] ) or 1
	return mw.ext.VariablesLua.vardefine( 'threat', level * level )
end

return p</text>
    </revision>
  </page>
  <page>
    <title>Template:Item row</title>
    <ns>10</ns>
    <revision>
      <text xml:space="preserve">* [[{{{name}}}]]: a stack of 20 costs {{#expr: {{#or:{{{price|}}}|0}} * 20}} gold</text>
    </revision>
  </page>
  <page>
    <title>Template:Stock value</title>
    <ns>10</ns>
    <revision>
      <text xml:space="preserve">{{#expr: {{#cargo_query:tables=Items|fields=SUM(price)}} / 4}}</text>
    </revision>
  </page>
  <page>
    <title>Rope</title>
    <ns>0</ns>
    <revision>
      <text xml:space="preserve">{{Item
|price=40
}}
A rope is sold in every village.</text>
    </revision>
  </page>
  <page>
    <title>Ember Blade</title>
    <ns>0</ns>
    <revision>
      <text xml:space="preserve">{{Item
|name=Ember Blade
|price=1,200
}}
It is forged in the second chapter.</text>
    </revision>
  </page>
  <page>
    <title>Iron Shield</title>
    <ns>0</ns>
    <revision>
      <text xml:space="preserve">{{Item
|price=300
|weight=9
}}</text>
    </revision>
  </page>
  <page>
    <title>Cave Bat</title>
    <ns>0</ns>
    <revision>
      <text xml:space="preserve">{{Monster
|level=2
|health=10;14;20
}}</text>
    </revision>
  </page>
  <page>
    <title>Frost Troll</title>
    <ns>0</ns>
    <revision>
      <text xml:space="preserve">{{Monster
|level=9
|health=400;520;unknown
}}</text>
    </revision>
  </page>
  <page>
    <title>Shop</title>
    <ns>0</ns>
    <revision>
      <text xml:space="preserve">{{#cargo_query:tables=Items|fields=name,price|format=template|template=Item row|named args=yes|delimiter=\n}}
Selling all would bring {{Stock value}} gold.
{{#dpl:category=Monsters|resultsfooter=Slaying each twice takes ²{#expr: %PAGES% * 2}² fights.}}</text>
    </revision>
  </page>
</mediawiki>
