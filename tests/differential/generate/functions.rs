//! One call of a function or a magic word, with awkward arguments.

use fastrand::Rng;

use super::{fill, pick};

const CALLS: &str = "lc:$t¦uc:$t¦lcfirst:$t¦ucfirst:$t¦padleft:$t|$n¦padleft:$t|$n|$t\
    ¦padright:$t|$n|$t¦padleft:|$n|$t¦urlencode:$t¦urlencode:$t|WIKI¦urlencode:$t|PATH\
    ¦#urldecode:$t¦ns:$s¦nse:$s¦#len:$t¦#pos:$t|$c¦#pos:$t|$c|$n¦#rpos:$t|$c¦#sub:$t|$n\
    ¦#sub:$t|$n|$n¦#count:$t|$c¦#replace:$t|$c|$t¦#replace:$t|$c|$c|$n¦#explode:$t|$c\
    ¦#explode:$t|$c|$n¦#explode:$t|$c|$n|$n¦#titleparts:$p¦#titleparts:$p|$n|$n¦#rel2abs:$r\
    ¦#rel2abs:$r|$p¦$w¦$w:$p¦$w:$p¦$v¦#if:$t|$t|$t¦#ifeq:$e|$e|same|other¦#ifeq:$e|$e|same|other\
    ¦#switch:$e|$k|$k|$k|$k¦#iferror:$x|bad|good¦#iferror:$x¦#ifexist:$p|yes|no¦#tag:span\
    ¦#tag:B|$t|$a|$a¦plural:$n|$k|$k|$k¦formatnum:$t";
const WORDS: &str = "a¦b¦A¦Word¦ ¦ ¦,¦/¦12¦-3.5¦é¦ß¦ǆ¦İ¦ΟΔΟΣ¦ŉ¦ა¦日本¦%41¦%C3%A9¦%¦+¦~¦*¦#¦:¦;¦&amp;\
    ¦'¦\"¦_¦\\1¦\n¦x=y";
const COUNTS: &str = "0¦1¦1¦2¦2¦3¦5¦12¦-1¦-2¦-9¦¦x¦2.7¦1e1¦02¦+1¦3px¦600¦99999999999999999999";
const NAMESPACES: &str = "0¦1¦2¦4¦5¦6¦10¦14¦-1¦-2¦10.5¦¦template¦Image¦user_talk¦Help talk¦project";
const PREFIXES: &str = "¦¦¦¦:¦Talk:¦template:¦User talk : ¦File:¦Image:¦Category:¦Help:¦Project:\
    ¦Special:¦Media:¦User:";
const NAME_PARTS: &str = "a¦b¦Start¦/¦/¦/c¦ ¦_¦é¦ß¦'¦&¦&amp;¦&amp¦&#39;¦&#150;¦=¦;¦*¦\"¦#x¦.¦..¦%20\
    ¦?¦+¦:¦Help:¦<¦12¦tel:¦://¦ISBN 1";
const PAGE_WORDS: &str = "PAGENAME¦PAGENAMEE¦FULLPAGENAME¦FULLPAGENAMEE¦BASEPAGENAME¦BASEPAGENAMEE\
    ¦ROOTPAGENAME¦ROOTPAGENAMEE¦SUBPAGENAME¦SUBPAGENAMEE¦TALKPAGENAME¦TALKPAGENAMEE¦SUBJECTPAGENAME\
    ¦ARTICLEPAGENAMEE¦NAMESPACE¦NAMESPACEE¦NAMESPACENUMBER¦TALKSPACE¦TALKSPACEE¦SUBJECTSPACE\
    ¦SUBJECTSPACEE";
const VARIABLES: &str = "!¦=¦CONTENTLANGUAGE¦CURRENTYEAR¦CURRENTMONTH¦CURRENTMONTH1¦CURRENTMONTH2\
    ¦CURRENTMONTHNAME¦CURRENTMONTHNAMEGEN¦CURRENTMONTHABBREV¦CURRENTWEEK¦CURRENTDAY¦CURRENTDAY2\
    ¦CURRENTDOW¦CURRENTDAYNAME¦CURRENTHOUR¦CURRENTTIME¦CURRENTTIMESTAMP¦LOCALYEAR¦LOCALMONTH\
    ¦LOCALWEEK¦LOCALDAY¦LOCALDAY2¦LOCALDOW¦LOCALHOUR¦LOCALTIME¦LOCALTIMESTAMP";
const COMPARED: &str = "¦0¦-0¦1¦01¦1.¦+1¦1e0¦&#49;¦&#x31;¦&#32;1¦a¦A¦&¦&amp;¦&amp¦&#150;¦–¦&#0;\
    ¦&#1;¦&nbsp;¦\u{A0}¦&notit;¦¬it;¦1e999¦2e999¦9223372036854775807¦9223372036854775808\
    ¦9223372036854775808.0¦#default¦<nowiki/>";
const CASES: &str = "$e¦$e=$c¦$e = $c¦#default=d¦#default¦#DEFAULT = D¦1=one";
const MARKUP: &str = "<strong class=\"error\">¦<span id=\"a\" class=\"b error c\">\
    ¦<div class='error'>¦<b class=\"error\">¦<p class=\"errors\">¦<P class=\"error\">\
    ¦<p class=\"a\" class=\"error\">¦<p xclass=\"error\">¦<p\nclass=\"error\"¦fine";
const ATTRIBUTES: &str = "id=$t¦id=\"$t\"¦class='$t'¦class=\"'¦title=\"\"¦$t";

pub fn call(random: &mut Rng) -> String {
    let pattern = pick(random, CALLS);
    ["{{", &written(random, pattern), "}}"].concat()
}

/// Calls whose results differ from one language to the next.
pub fn language_dependent() -> impl Iterator<Item = String> {
    let cases = ["lc", "uc", "lcfirst", "ucfirst", "PAGENAME"]
        .into_iter()
        .flat_map(|name| ["in", "In", "ın", "İn", "Éa", "აბ"].map(|text| format!("{name}:{text}")));
    let namespaces = (-2..16).map(|number| format!("ns:{number}"));
    let words = VARIABLES
        .split('¦')
        .chain(PAGE_WORDS.split('¦'))
        .map(String::from);
    cases
        .chain(namespaces)
        .chain(words)
        .map(|call| ["{{", &call, "}}"].concat())
}

fn written(random: &mut Rng, pattern: &str) -> String {
    let several = |random: &mut Rng, choices| {
        (0..random.usize(..6))
            .map(|_| pick(random, choices))
            .collect::<String>()
    };
    fill(pattern, |kind| match kind {
        't' => several(random, WORDS),
        'p' => pick(random, PREFIXES).to_owned() + &several(random, NAME_PARTS),
        'r' => several(random, "../¦../¦./¦/¦a¦b/¦..¦.¦ "),
        _ => {
            let choices = match kind {
                'c' => "a¦b¦¦,¦/¦é¦12¦A",
                'n' => COUNTS,
                's' => NAMESPACES,
                'w' => PAGE_WORDS,
                'v' => VARIABLES,
                'e' => COMPARED,
                'k' => CASES,
                'x' => MARKUP,
                _ => ATTRIBUTES,
            };
            let pattern = pick(random, choices);
            written(random, pattern)
        }
    })
}

/// Each part of names that have markup at their edges.
pub fn page_names() -> impl Iterator<Item = String> {
    let words = "PAGENAME PAGENAMEE FULLPAGENAME BASEPAGENAME BASEPAGENAMEE SUBPAGENAME SUBPAGENAMEE ROOTPAGENAME";
    let names = "-5¦+5¦~a~¦~¦!a¦!!a!!!b¦!!!!¦----a¦a /-b¦a/ b¦a~/+b¦Help:-a/!b¦Special:A";
    words.split(' ').flat_map(move |word| {
        names
            .split('¦')
            .map(move |name| format!("{{{{{word}:{name}}}}}"))
    })
}
