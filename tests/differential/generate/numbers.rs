//! Calls of `formatnum` and `plural`.

use fastrand::Rng;

use super::{digits, fill, pick};

const CALLS: &str = "{{formatnum:$n}}¦{{formatnum:$n}}¦{{formatnum:$n|R}}¦{{formatnum:$n|NOSEP}}\
    ¦{{formatnum:{{formatnum:$n}}|R}}¦{{plural:$n|a|b|c|d|e|f}}¦{{plural:$s|a|b|c|d|e|f}}\
    ¦{{plural:$s$z|a|b|c|d|e|f}}¦{{plural:{{formatnum:$n}}|a|b|c}}¦{{plural:$d|a|b}}\
    ¦{{plural:$d|0=none|a|5=five|b|c}}¦{{plural:$n|1=one}}";
const NUMBERS: &str = "$d¦$s¦$m¦$m¦$l¦-$m¦-$d¦$m.$s¦-$m.$s¦$d.$d¦$d.0¦.$s¦$m.¦$s.$l¦+$m¦$d.$sE+$d\
    ¦$d.$sE-$d¦$se$d¦$s,$z¦$s,$z.$d¦$s.$z,$d¦$s $z¦$s\u{A0}$z¦$s'$z¦−$m¦$m km¦$m-$m¦$m.$s.$m¦c. $m\
    ¦-.¦-0¦-0.0¦0¦1¦2¦¦INF¦-INF¦NAN¦∞¦Not a Number¦١٢٣٫٤¦۱۲۳¦১,২৩৪¦$m<nowiki>1234</nowiki>";

pub fn call(random: &mut Rng) -> String {
    let pattern = pick(random, CALLS).replace("$n", pick(random, NUMBERS));
    fill(&pattern, |kind| match kind {
        'd' => digits(random, 1),
        's' => digits(random, 3),
        'm' => digits(random, 8),
        'l' => digits(random, 22),
        _ => pick(random, "000¦000¦001¦011¦021¦100¦102¦000000").into(),
    })
}
