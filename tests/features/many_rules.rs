//! More than 256 rules, and so a table of 16-bit cells, through the derive.

use crate::common;
use scanner_runtime::Scanner;

macro_rules! keywords {
    ($($name:ident $word:literal)*) => {
        #[derive(Scanner, Debug)]
        #[scanner(skip = r"\s+")]
        enum Token {
            $(#[token($word, ignore(case))] $name,)*
            #[token("last")]
            Last,
            #[regex(r"\p{XID_Start}\p{XID_Continue}*")]
            Name,
        }
    };
}

keywords! {
    Aaa "aaa" Aab "aab" Aac "aac" Aad "aad" Aae "aae" Aaf "aaf" Aag "aag" Aba "aba" Abb "abb"
    Abc "abc" Abd "abd" Abe "abe" Abf "abf" Abg "abg" Aca "aca" Acb "acb" Acc "acc" Acd "acd"
    Ace "ace" Acf "acf" Acg "acg" Ada "ada" Adb "adb" Adc "adc" Add "add" Ade "ade" Adf "adf"
    Adg "adg" Aea "aea" Aeb "aeb" Aec "aec" Aed "aed" Aee "aee" Aef "aef" Aeg "aeg" Afa "afa"
    Afb "afb" Afc "afc" Afd "afd" Afe "afe" Aff "aff" Afg "afg" Aga "aga" Agb "agb" Agc "agc"
    Agd "agd" Age "age" Agf "agf" Agg "agg" Baa "baa" Bab "bab" Bac "bac" Bad "bad" Bae "bae"
    Baf "baf" Bag "bag" Bba "bba" Bbb "bbb" Bbc "bbc" Bbd "bbd" Bbe "bbe" Bbf "bbf" Bbg "bbg"
    Bca "bca" Bcb "bcb" Bcc "bcc" Bcd "bcd" Bce "bce" Bcf "bcf" Bcg "bcg" Bda "bda" Bdb "bdb"
    Bdc "bdc" Bdd "bdd" Bde "bde" Bdf "bdf" Bdg "bdg" Bea "bea" Beb "beb" Bec "bec" Bed "bed"
    Bee "bee" Bef "bef" Beg "beg" Bfa "bfa" Bfb "bfb" Bfc "bfc" Bfd "bfd" Bfe "bfe" Bff "bff"
    Bfg "bfg" Bga "bga" Bgb "bgb" Bgc "bgc" Bgd "bgd" Bge "bge" Bgf "bgf" Bgg "bgg" Caa "caa"
    Cab "cab" Cac "cac" Cad "cad" Cae "cae" Caf "caf" Cag "cag" Cba "cba" Cbb "cbb" Cbc "cbc"
    Cbd "cbd" Cbe "cbe" Cbf "cbf" Cbg "cbg" Cca "cca" Ccb "ccb" Ccc "ccc" Ccd "ccd" Cce "cce"
    Ccf "ccf" Ccg "ccg" Cda "cda" Cdb "cdb" Cdc "cdc" Cdd "cdd" Cde "cde" Cdf "cdf" Cdg "cdg"
    Cea "cea" Ceb "ceb" Cec "cec" Ced "ced" Cee "cee" Cef "cef" Ceg "ceg" Cfa "cfa" Cfb "cfb"
    Cfc "cfc" Cfd "cfd" Cfe "cfe" Cff "cff" Cfg "cfg" Cga "cga" Cgb "cgb" Cgc "cgc" Cgd "cgd"
    Cge "cge" Cgf "cgf" Cgg "cgg" Daa "daa" Dab "dab" Dac "dac" Dad "dad" Dae "dae" Daf "daf"
    Dag "dag" Dba "dba" Dbb "dbb" Dbc "dbc" Dbd "dbd" Dbe "dbe" Dbf "dbf" Dbg "dbg" Dca "dca"
    Dcb "dcb" Dcc "dcc" Dcd "dcd" Dce "dce" Dcf "dcf" Dcg "dcg" Dda "dda" Ddb "ddb" Ddc "ddc"
    Ddd "ddd" Dde "dde" Ddf "ddf" Ddg "ddg" Dea "dea" Deb "deb" Dec "dec" Ded "ded" Dee "dee"
    Def "def" Deg "deg" Dfa "dfa" Dfb "dfb" Dfc "dfc" Dfd "dfd" Dfe "dfe" Dff "dff" Dfg "dfg"
    Dga "dga" Dgb "dgb" Dgc "dgc" Dgd "dgd" Dge "dge" Dgf "dgf" Dgg "dgg" Eaa "eaa" Eab "eab"
    Eac "eac" Ead "ead" Eae "eae" Eaf "eaf" Eag "eag" Eba "eba" Ebb "ebb" Ebc "ebc" Ebd "ebd"
    Ebe "ebe" Ebf "ebf" Ebg "ebg" Eca "eca" Ecb "ecb" Ecc "ecc" Ecd "ecd" Ece "ece" Ecf "ecf"
    Ecg "ecg" Eda "eda" Edb "edb" Edc "edc" Edd "edd" Ede "ede" Edf "edf" Edg "edg" Eea "eea"
    Eeb "eeb" Eec "eec" Eed "eed" Eee "eee" Eef "eef" Eeg "eeg" Efa "efa" Efb "efb" Efc "efc"
    Efd "efd" Efe "efe" Eff "eff" Efg "efg" Ega "ega" Egb "egb" Egc "egc" Egd "egd" Ege "ege"
    Egf "egf" Egg "egg" Faa "faa" Fab "fab" Fac "fac" Fad "fad" Fae "fae" Faf "faf" Fag "fag"
    Fba "fba" Fbb "fbb" Fbc "fbc" Fbd "fbd" Fbe "fbe" Fbf "fbf" Fbg "fbg" Fca "fca" Fcb "fcb"
    Fcc "fcc" Fcd "fcd" Fce "fce" Fcf "fcf" Fcg "fcg" Fda "fda" Fdb "fdb" Fdc "fdc" Fdd "fdd"
    Fde "fde" Fdf "fdf" Fdg "fdg" Fea "fea" Feb "feb" Fec "fec" Fed "fed" Fee "fee" Fef "fef"
    Feg "feg" Ffa "ffa" Ffb "ffb" Ffc "ffc" Ffd "ffd" Ffe "ffe" Fff "fff" Ffg "ffg" Fga "fga"
    Fgb "fgb" Fgc "fgc" Fgd "fgd" Fge "fge" Fgf "fgf" Fgg "fgg" Gaa "gaa" Gab "gab" Gac "gac"
    Gad "gad" Gae "gae" Gaf "gaf"
}

#[test]
fn every_rule_keeps_its_number() {
    assert!(Token::inspect().rules().len() > 300 && Token::inspect().state_count() > 300);
    check!(
        Token,
        "aaa GaF gag last gafé",
        [("Aaa", "aaa"), ("Gaf", "GaF"), ("Name", "gag"), ("Last", "last"), ("Name", "gafé"),]
    );
}
