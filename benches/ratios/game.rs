//! A made-up game wiki, whose modules must run: a calculation needs what they give, and they load
//! whichever data module an argument names.

use std::fs::File;
use std::io::{self, BufWriter, Write};
use std::path::Path;

use fastrand::Rng;

use crate::wiki::{MODULE, write_page};

const UNITS: usize = 400;
const STATS: usize = 30;
const PAGES: usize = 4000;
const ROWS_PER_PAGE: usize = 12;

/// Like most such modules, it builds a large table anew for each call.
const UNIT: &str = "
local labels = require('Module:Labels')
local function stat(unit, name, level)
  return math.floor(unit.stats[name].base + unit.stats[name].growth * level)
end
return { row = function(frame)
  local args = frame:getParent().args
  local unit, level = require('Module:Unit/' .. args[1]), tonumber(args[2])
  local names, row = {}, mw.html.create('tr')
  for name in pairs(unit.stats) do names[#names + 1] = name end
  table.sort(names)
  for _, name in ipairs(names) do
    row:tag('td'):attr('title', labels[name].long):css('color', labels[name].colour)
      :wikitext(string.format('%d', stat(unit, name, level)))
  end
  return tostring(row) .. frame:expandTemplate{ title = 'Share', args = { stat(unit, 's1', level), level } }
end }";

pub fn write_dump(path: &Path) -> io::Result<()> {
    let mut random = Rng::with_seed(1);
    let mut out = BufWriter::new(File::create(path)?);
    writeln!(out, "<mediawiki xml:lang=\"en\">")?;
    write_page(
        &mut out,
        10,
        "Template:Share",
        "{{#expr: {{{1}}} / {{{2}}} round 1}}",
    )?;
    write_page(&mut out, 10, "Template:Row", "{{#invoke:Unit|row}}")?;
    write_page(&mut out, MODULE, "Module:Unit", UNIT)?;
    let label =
        |number| format!("s{number} = {{ long = 'Stat {number}', colour = '#{number:03}' }},\n");
    let labels = String::from_iter((0..10 * STATS).map(label));
    write_page(
        &mut out,
        MODULE,
        "Module:Labels",
        &format!("return {{\n{labels}}}"),
    )?;
    for unit in 0..UNITS {
        let stat = |number| {
            format!(
                "s{number} = {{ base = {}, growth = {:.2} }},\n",
                random.u8(..),
                random.f64()
            )
        };
        let source = format!(
            "return {{ stats = {{\n{}}} }}",
            String::from_iter((0..STATS).map(stat))
        );
        write_page(&mut out, MODULE, &format!("Module:Unit/{unit}"), &source)?;
    }
    for page in 0..PAGES {
        let row = |_| {
            format!(
                "{{{{Row|{}|{}}}}}\n",
                random.usize(..UNITS),
                random.u8(1..100)
            )
        };
        write_page(
            &mut out,
            0,
            &format!("Team {page}"),
            &String::from_iter((0..ROWS_PER_PAGE).map(row)),
        )?;
    }
    writeln!(out, "</mediawiki>")?;
    out.flush()
}
