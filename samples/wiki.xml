<mediawiki xmlns="http://www.mediawiki.org/xml/export-0.11/" version="0.11" xml:lang="en">
  <siteinfo>
    <sitename>Gazetteer</sitename>
    <dbname>gazetteer</dbname>
    <case>first-letter</case>
    <namespaces>
      <namespace key="0" case="first-letter" />
      <namespace key="10" case="first-letter">Template</namespace>
      <namespace key="12" case="first-letter">Help</namespace>
      <namespace key="828" case="first-letter">Module</namespace>
    </namespaces>
  </siteinfo>
  <page>
    <title>Alderwick</title>
    <ns>0</ns>
    <id>1</id>
    <revision>
      <id>1</id>
      <timestamp>2026-01-01T00:00:00Z</timestamp>
      <model>wikitext</model>
      <text xml:space="preserve">{{Infobox town
| population = 1,234,567
| area = 410
| january = 45
}}
'''Alderwick''' is a harbour city. Its three districts have {{Total|120|85|64}} streets.</text>
    </revision>
  </page>
  <page>
    <title>Brindle Moor</title>
    <ns>0</ns>
    <id>2</id>
    <revision>
      <id>2</id>
      <timestamp>2026-01-01T00:00:00Z</timestamp>
      <model>wikitext</model>
      <text xml:space="preserve">{{Infobox town
| population = 640
| area = 18
| january = 31.9
}}
'''Brindle Moor''' is a village, home to {{World share|640}} of all people.</text>
    </revision>
  </page>
  <page>
    <title>Coldharbour Rock</title>
    <ns>0</ns>
    <id>3</id>
    <revision>
      <id>3</id>
      <timestamp>2026-01-01T00:00:00Z</timestamp>
      <model>wikitext</model>
      <text xml:space="preserve">{{Infobox town
| population = 3
| area = 0
| january = 31.5
}}
'''Coldharbour Rock''' is a lighthouse. Its lamp has turned {{#expr: 4 × 60 × 24}} times a day since it was built.</text>
    </revision>
  </page>
  <page>
    <title>Help:Calculations</title>
    <ns>12</ns>
    <id>4</id>
    <revision>
      <id>4</id>
      <timestamp>2026-01-01T00:00:00Z</timestamp>
      <model>wikitext</model>
      <text xml:space="preserve">All of these look suspicious, and all are fine.

* Shown as text: &lt;nowiki&gt;{{#expr: 1/0}}&lt;/nowiki&gt;
* In a comment: &lt;!-- {{#expr: 1,000}} --&gt;
* A test for a number: {{Is number|n/a}}, {{Is number|12}}
* A formatted number that is read back: {{#expr: {{formatnum:1,200|R}} / 4}}
* A minus zero that only chooses a branch: {{#ifexpr: -0.2 round 0|not zero|zero}}
* An exponent that somebody typed: {{#expr: 6e23 / 2e20}}
* A true minus sign: {{#expr: 9 − 4}}
* A live count, which is unknown: {{#expr: {{NUMBEROFARTICLES:R}} / 4}}

&lt;!-- exprlint-ignore: math-error --&gt;
This is what an error looks like: {{#expr: 1/0}}</text>
    </revision>
  </page>
  <page>
    <title>Star catalogue</title>
    <ns>0</ns>
    <id>5</id>
    <revision>
      <id>5</id>
      <timestamp>2026-01-01T00:00:00Z</timestamp>
      <model>wikitext</model>
      <text xml:space="preserve">Two entries of the '''star catalogue''' are compared here:
{{#ifeq: 9007199254740993|9007199254740992.0|the same star|two stars}}.

The catalogue grows by {{#expr: (1250 - 1100}} entries a year.</text>
    </revision>
  </page>
  <page>
    <title>Template:Celsius</title>
    <ns>10</ns>
    <id>6</id>
    <revision>
      <id>6</id>
      <timestamp>2026-01-01T00:00:00Z</timestamp>
      <model>wikitext</model>
      <text xml:space="preserve">&lt;includeonly&gt;{{#expr: ({{{1}}} - 32) / 1.8 round 0}}&lt;/includeonly&gt;&lt;noinclude&gt;
Turns degrees Fahrenheit into degrees Celsius: 212 gives {{Celsius|212}}.
&lt;/noinclude&gt;</text>
    </revision>
  </page>
  <page>
    <title>Template:Density</title>
    <ns>10</ns>
    <id>7</id>
    <revision>
      <id>7</id>
      <timestamp>2026-01-01T00:00:00Z</timestamp>
      <model>wikitext</model>
      <text xml:space="preserve">{{#expr: {{{people}}} / {{{area}}} round 1}}</text>
    </revision>
  </page>
  <page>
    <title>Template:Infobox town</title>
    <ns>10</ns>
    <id>8</id>
    <revision>
      <id>8</id>
      <timestamp>2026-01-01T00:00:00Z</timestamp>
      <model>wikitext</model>
      <text xml:space="preserve">{| class="infobox"
! colspan="2" | {{{name|{{PAGENAME}}}}}
|-
! Area
| {{{area}}} km²
|-
! Density
| {{Density|people={{{population}}}|area={{{area}}}}} per km²
|-
! January mean
| {{#if: {{{january|}}}|{{Celsius|{{{january}}}}} °C|not measured}}
|}</text>
    </revision>
  </page>
  <page>
    <title>Template:Is number</title>
    <ns>10</ns>
    <id>9</id>
    <revision>
      <id>9</id>
      <timestamp>2026-01-01T00:00:00Z</timestamp>
      <model>wikitext</model>
      <text xml:space="preserve">&lt;!-- The error is provoked on purpose, and swallowed. --&gt;{{#iferror: {{#expr: {{{1|?}}} }}|no|yes}}</text>
    </revision>
  </page>
  <page>
    <title>Template:Teenager</title>
    <ns>10</ns>
    <id>10</id>
    <revision>
      <id>10</id>
      <timestamp>2026-01-01T00:00:00Z</timestamp>
      <model>wikitext</model>
      <text xml:space="preserve">{{#ifexpr: 12 &lt; {{{1}}} &lt; 20|a teenager|not a teenager}}</text>
    </revision>
  </page>
  <page>
    <title>Template:Total</title>
    <ns>10</ns>
    <id>11</id>
    <revision>
      <id>11</id>
      <timestamp>2026-01-01T00:00:00Z</timestamp>
      <model>wikitext</model>
      <text xml:space="preserve">{{#expr: {{{1|0}}} {{#if: {{{2|}}}|+ {{{2}}}}} {{#if: {{{3|}}}|+ {{{3}}}}} }}</text>
    </revision>
  </page>
  <page>
    <title>Template:World share</title>
    <ns>10</ns>
    <id>12</id>
    <revision>
      <id>12</id>
      <timestamp>2026-01-01T00:00:00Z</timestamp>
      <model>wikitext</model>
      <text xml:space="preserve">{{formatnum: {{#expr: {{{1}}} / 8000000000 * 100}} }}%</text>
    </revision>
  </page>
  <page>
    <title>Fenwater Mill</title>
    <ns>0</ns>
    <id>13</id>
    <revision>
      <id>13</id>
      <timestamp>2026-01-01T00:00:00Z</timestamp>
      <model>wikitext</model>
      <text xml:space="preserve">'''Fenwater Mill''' ground corn for {{Years|from=1824|to=}} years.
It is {{Open on|day=6}} on Saturdays, and its wheel weighs {{#expr: {{#invoke:Units|tonnes|4500}} * 2}} tonnes with its twin.

A pinch of its flour weighs {{formatnum: {{#invoke:Units|tonnes|0.0003}} }} tonnes.</text>
    </revision>
  </page>
  <page>
    <title>Template:Years</title>
    <ns>10</ns>
    <id>14</id>
    <revision>
      <id>14</id>
      <timestamp>2026-01-01T00:00:00Z</timestamp>
      <model>wikitext</model>
      <text xml:space="preserve">&lt;includeonly&gt;{{#expr: {{{to|{{CURRENTYEAR}}}}} - {{{from}}} }}&lt;/includeonly&gt;</text>
    </revision>
  </page>
  <page>
    <title>Template:Open on</title>
    <ns>10</ns>
    <id>15</id>
    <revision>
      <id>15</id>
      <timestamp>2026-01-01T00:00:00Z</timestamp>
      <model>wikitext</model>
      <text xml:space="preserve">&lt;includeonly&gt;{{#ifexpr: {{{day}}} = 6 || {{{day}}} = 7|open|closed}}&lt;/includeonly&gt;</text>
    </revision>
  </page>
  <page>
    <title>Module:Units</title>
    <ns>828</ns>
    <id>16</id>
    <revision>
      <id>16</id>
      <timestamp>2026-01-01T00:00:00Z</timestamp>
      <model>Scribunto</model>
      <text xml:space="preserve">local units = {}

function units.tonnes(frame)
    return tonumber(frame.args[1]) / 1000
end

return units</text>
    </revision>
  </page>
</mediawiki>
