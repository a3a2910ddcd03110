//! A grammar with two dialects of SQL, beside a grammar for each alone, and beside logos.

#![allow(clippy::duplicated_attributes, reason = "these are different rules")]

use crate::inputs;
use anyhow::Result;
use harness::consumers::mix;
use harness::race::{Contestant, Races};
use logos::Logos;
use scanner_runtime::Scanner;
use std::path::PathBuf;

pub fn run(races: &mut Races) -> Result<()> {
    let folder =
        PathBuf::from(std::env::var_os("SQL_FOLDER").unwrap_or("/usr/share/postgresql".into()));
    let Ok(text) = &inputs::concatenated(&folder, "**/*.sql") else {
        eprintln!("{} has no SQL files, so SQL is left out; set SQL_FOLDER", folder.display());
        return Ok(());
    };
    let dialects: [(_, _, Scan, Scan); 2] = [
        ("PostgreSQL", CombinedDialect::Postgres, postgres_alone, postgres_logos),
        ("MySQL", CombinedDialect::MySql, mysql_alone, mysql_logos),
    ];
    for (name, dialect, alone, logos) in dialects {
        for (rival, scan) in [("logos", logos), ("its own grammar", alone)] {
            let contestants = vec![
                Contestant::new(rival, move || scan(text)),
                Contestant::new("Scanner", move || in_dialect(text, dialect)),
            ];
            races.run(
                &format!("SQL, {name} as a dialect, against {rival}"),
                text.len(),
                contestants,
            )?;
        }
    }
    Ok(())
}

type Scan = fn(&str) -> u64;

/// Each is a function that folds the kinds and the spans of a lexer's tokens.
macro_rules! checksums {
    ($($name:ident($text:ident $(, $dialect:ident)?) = $lexer:expr;)*) => {$(
        #[inline(never)]
        fn $name($text: &str $(, $dialect: CombinedDialect)?) -> u64 {
            let (mut lexer, mut sum) = ($lexer, 0);
            while let Some(item) = lexer.next() {
                if let Ok(token) = item {
                    sum = mix(sum, token as u8, lexer.span());
                }
            }
            sum
        }
    )*};
}

checksums! {
    in_dialect(text, dialect) = Combined::lexer(text).with_dialect(dialect);
    postgres_alone(text) = Postgres::lexer(text);
    mysql_alone(text) = MySql::lexer(text);
    postgres_logos(text) = PostgresLogos::lexer(text);
    mysql_logos(text) = MySqlLogos::lexer(text);
}

/// One enum. All have the same variants, so that their checksums agree. `$case` is how its keywords
/// ignore case. For each dialect, it has whether the enum has those rules, and an argument for them.
macro_rules! grammar {
    (
        $(#[$attribute:meta])* $name:ident, $case:tt,
        $has_postgres:meta => $postgres:ident $for_postgres:tt,
        $has_mysql:meta => $mysql:ident $for_mysql:tt,
        [$($shared:ident $shared_text:tt)*]
        [$($postgres_word:ident $postgres_text:tt)*]
        [$($mysql_word:ident $mysql_text:tt)*]
    ) => {
        $(#[$attribute])*
        #[allow(dead_code, reason = "the other dialect's variants have no rules")]
        enum $name {
            $(#[token($shared_text, ignore $case)] $shared,)*
            $(#[cfg_attr($has_postgres, token($postgres_text, $postgres $for_postgres))] $postgres_word,)*
            $(#[cfg_attr($has_mysql, token($mysql_text, $mysql $for_mysql))] $mysql_word,)*
            #[regex("[a-zA-Z_][a-zA-Z0-9_$]*")] Ident,
            #[regex(r"[0-9]+(\.[0-9]+)?")] Number,
            #[regex("'([^']|'')*'")] Str,
            #[regex(r#""[^"]*""#)] Quoted,
            #[cfg_attr($has_mysql, regex("`[^`]*`", $mysql $for_mysql))] Backquoted,
            #[cfg_attr($has_mysql, regex("#[^\r\n\0]*", $mysql $for_mysql))]
            #[regex("--[^\r\n\0]*")]
            #[regex(r"/\*([^*]|\*+[^*/])*\*+/")] Remark,
            #[cfg_attr($has_postgres, token("#", $postgres $for_postgres))] Hash,
            #[cfg_attr($has_postgres, token("::", $postgres $for_postgres))] ColonColon,
            #[token("(")] LParen,
            #[token(")")] RParen,
            #[token(",")] Comma,
            #[token(";")] Semicolon,
            #[token(".")] Dot,
            #[token("=")] Eq,
            #[token("<>")] #[token("!=")] Ne,
            #[regex(r"[-+*/<>~!@%^&|?:$\\\[\]{}]")] Sign,
        }
    };
}

macro_rules! grammars {
    ($($words:tt)*) => {
        grammar! {
            #[derive(Scanner)]
            #[scanner(skip = r"[ \t\r\n]+", ignore(ascii_case), dialects(Postgres, MySql))]
            Combined, (ascii_case), all() => dialect(Postgres), all() => dialect(MySql), $($words)*
        }
        grammar! {
            #[derive(Scanner)] #[scanner(skip = r"[ \t\r\n]+")]
            Postgres, (ascii_case), all() => ignore(ascii_case), any() => absent(), $($words)*
        }
        grammar! {
            #[derive(Scanner)] #[scanner(skip = r"[ \t\r\n]+")]
            MySql, (ascii_case), any() => absent(), all() => ignore(ascii_case), $($words)*
        }
        grammar! {
            #[derive(Logos)] #[logos(skip r"[ \t\r\n]+")]
            PostgresLogos, (case), all() => ignore(case), any() => absent(), $($words)*
        }
        grammar! {
            #[derive(Logos)] #[logos(skip r"[ \t\r\n]+")]
            MySqlLogos, (case), any() => absent(), all() => ignore(case), $($words)*
        }
    };
}

// The keywords of both dialects, of PostgreSQL alone, and of MySQL alone.
grammars! {
    [
        Action "action" Add "add" After "after" All "all" Alter "alter" Analyze "analyze" And "and"
        Any "any" As "as" Asc "asc" Asensitive "asensitive" Before "before" Begin "begin"
        Between "between" Bigint "bigint" Binary "binary" Bit "bit" Boolean "boolean" Both "both"
        By "by" Call "call" Cascade "cascade" Cascaded "cascaded" Case "case" Char "char"
        Character "character" Check "check" Close "close" Coalesce "coalesce" Collate "collate"
        Collation "collation" Column "column" Columns "columns" Comment "comment" Commit "commit"
        Committed "committed" Constraint "constraint" Continue "continue" Create "create"
        Cross "cross" Cube "cube" Current "current" CurrentDate "current_date"
        CurrentTime "current_time" CurrentTimestamp "current_timestamp" CurrentUser "current_user"
        Cursor "cursor" Data "data" Database "database" Day "day" Deallocate "deallocate" Dec "dec"
        Decimal "decimal" Declare "declare" Default "default" Definer "definer" Delete "delete"
        Desc "desc" Disable "disable" Distinct "distinct" Do "do" Double "double" Drop "drop"
        Each "each" Else "else" Empty "empty" Enable "enable" End "end" Enum "enum" Escape "escape"
        Event "event" Except "except" Execute "execute" Exists "exists" Explain "explain"
        False "false" Fetch "fetch" First "first" Float "float" Following "following" For "for"
        Force "force" Foreign "foreign" From "from" Full "full" Function "function"
        Generated "generated" Global "global" Grant "grant" Group "group" Grouping "grouping"
        Groups "groups" Handler "handler" Having "having" Hour "hour" If "if" In "in" Index "index"
        Inner "inner" Inout "inout" Insensitive "insensitive" Insert "insert" Int "int"
        Integer "integer" Intersect "intersect" Interval "interval" Into "into" Invoker "invoker"
        Is "is" Isolation "isolation" Join "join" Json "json" JsonTable "json_table" Key "key"
        Keys "keys" Language "language" Last "last" Lateral "lateral" Leading "leading" Left "left"
        Level "level" Like "like" Limit "limit" Load "load" Local "local" Localtime "localtime"
        Localtimestamp "localtimestamp" Lock "lock" Match "match" Maxvalue "maxvalue"
        Minute "minute" Mode "mode" Month "month" Names "names" National "national"
        Natural "natural" Nchar "nchar" Next "next" No "no" Not "not" Null "null" Numeric "numeric"
        Of "of" Offset "offset" On "on" Only "only" Option "option" Or "or" Order "order" Out "out"
        Outer "outer" Over "over" Partition "partition" Password "password" Preceding "preceding"
        Precision "precision" Prepare "prepare" Primary "primary" Privileges "privileges"
        Procedure "procedure" Range "range" Read "read" Real "real" Recursive "recursive"
        References "references" Release "release" Rename "rename" Repeatable "repeatable"
        Replace "replace" Restrict "restrict" Return "return" Returns "returns" Revoke "revoke"
        Right "right" Role "role" Rollback "rollback" Rollup "rollup" Row "row" Rows "rows"
        Savepoint "savepoint" Schema "schema" Schemas "schemas" Second "second" Security "security"
        Select "select" Serializable "serializable" Session "session" Set "set" Share "share"
        Show "show" Smallint "smallint" Some "some" Sql "sql" Start "start" Stored "stored"
        System "system" Table "table" Tables "tables" Temporary "temporary" Text "text" Then "then"
        Time "time" Timestamp "timestamp" To "to" Trailing "trailing" Transaction "transaction"
        Trigger "trigger" True "true" Truncate "truncate" Unbounded "unbounded"
        Uncommitted "uncommitted" Union "union" Unique "unique" Unknown "unknown" Until "until"
        Update "update" User "user" Using "using" Value "value" Values "values" Varchar "varchar"
        Varying "varying" View "view" Virtual "virtual" When "when" Where "where" Window "window"
        With "with" Work "work" Write "write" Year "year"
    ]
    [
        Abort "abort" Absent "absent" Absolute "absolute" Access "access" Admin "admin"
        Aggregate "aggregate" Also "also" Always "always" Analyse "analyse" Array "array"
        Assertion "assertion" Assignment "assignment" Asymmetric "asymmetric" At "at"
        Atomic "atomic" Attach "attach" Attribute "attribute" Authorization "authorization"
        Backward "backward" Breadth "breadth" Cache "cache" Called "called" Cast "cast"
        Catalog "catalog" Chain "chain" Characteristics "characteristics" Checkpoint "checkpoint"
        Class "class" Cluster "cluster" Comments "comments" Compression "compression"
        Concurrently "concurrently" Conditional "conditional" Configuration "configuration"
        Conflict "conflict" Connection "connection" Constraints "constraints" Content "content"
        Conversion "conversion" Copy "copy" Cost "cost" Csv "csv" CurrentCatalog "current_catalog"
        CurrentRole "current_role" CurrentSchema "current_schema" Cycle "cycle" Defaults "defaults"
        Deferrable "deferrable" Deferred "deferred" Delimiter "delimiter" Delimiters "delimiters"
        Depends "depends" Depth "depth" Detach "detach" Dictionary "dictionary" Discard "discard"
        Document "document" Domain "domain" Encoding "encoding" Encrypted "encrypted"
        Enforced "enforced" ErrorWord "error" Exclude "exclude" Excluding "excluding"
        Exclusive "exclusive" Expression "expression" Extension "extension" External "external"
        Extract "extract" Family "family" Filter "filter" Finalize "finalize" Format "format"
        Forward "forward" Freeze "freeze" Functions "functions" Granted "granted"
        Greatest "greatest" Header "header" Hold "hold" Identity "identity" Ilike "ilike"
        Immediate "immediate" Immutable "immutable" Implicit "implicit" Import "import"
        Include "include" Including "including" Increment "increment" Indent "indent"
        Indexes "indexes" Inherit "inherit" Inherits "inherits" Initially "initially"
        Inline "inline" Input "input" Instead "instead" Isnull "isnull" JsonArray "json_array"
        JsonArrayagg "json_arrayagg" JsonExists "json_exists" JsonObject "json_object"
        JsonObjectagg "json_objectagg" JsonQuery "json_query" JsonScalar "json_scalar"
        JsonSerialize "json_serialize" JsonValue "json_value" Keep "keep" Label "label"
        Large "large" Leakproof "leakproof" Least "least" Listen "listen" Location "location"
        Locked "locked" Logged "logged" Mapping "mapping" Matched "matched"
        Materialized "materialized" Merge "merge" MergeAction "merge_action" Method "method"
        Minvalue "minvalue" Move "move" Name "name" Nested "nested" New "new" Nfc "nfc" Nfd "nfd"
        Nfkc "nfkc" Nfkd "nfkd" None "none" Normalize "normalize" Normalized "normalized"
        Nothing "nothing" Notify "notify" Notnull "notnull" Nowait "nowait" Nullif "nullif"
        Nulls "nulls" Object "object" Objects "objects" Off "off" Oids "oids" Old "old" Omit "omit"
        Operator "operator" Options "options" Ordinality "ordinality" Others "others"
        Overlaps "overlaps" Overlay "overlay" Overriding "overriding" Owned "owned" Owner "owner"
        Parallel "parallel" Parameter "parameter" Parser "parser" Partial "partial"
        Passing "passing" Path "path" Period "period" Placing "placing" Plan "plan" Plans "plans"
        Policy "policy" Position "position" Prepared "prepared" Preserve "preserve" Prior "prior"
        Procedural "procedural" Procedures "procedures" Program "program" Publication "publication"
        Quote "quote" Quotes "quotes" Reassign "reassign" Ref "ref" Referencing "referencing"
        Refresh "refresh" Reindex "reindex" Relative "relative" Replica "replica" Reset "reset"
        Restart "restart" Returning "returning" Routine "routine" Routines "routines" Rule "rule"
        Scalar "scalar" Scroll "scroll" Search "search" Sequence "sequence" Sequences "sequences"
        Server "server" SessionUser "session_user" Setof "setof" Sets "sets" Similar "similar"
        Simple "simple" Skip "skip" Snapshot "snapshot" SourceWord "source" Stable "stable"
        Standalone "standalone" Statement "statement" Statistics "statistics" Stdin "stdin"
        Stdout "stdout" Storage "storage" Strict "strict" String "string" Strip "strip"
        Subscription "subscription" Substring "substring" Support "support" Symmetric "symmetric"
        Sysid "sysid" SystemUser "system_user" Tablesample "tablesample" Tablespace "tablespace"
        Target "target" Temp "temp" Template "template" Ties "ties" Transform "transform"
        Treat "treat" Trim "trim" Trusted "trusted" Type "type" Types "types" Uescape "uescape"
        Unconditional "unconditional" Unencrypted "unencrypted" Unlisten "unlisten"
        Unlogged "unlogged" Vacuum "vacuum" Valid "valid" Validate "validate" Validator "validator"
        Variadic "variadic" Verbose "verbose" Version "version" Views "views" Volatile "volatile"
        Whitespace "whitespace" Within "within" Without "without" Wrapper "wrapper" Xml "xml"
        Xmlattributes "xmlattributes" Xmlconcat "xmlconcat" Xmlelement "xmlelement"
        Xmlexists "xmlexists" Xmlforest "xmlforest" Xmlnamespaces "xmlnamespaces"
        Xmlparse "xmlparse" Xmlpi "xmlpi" Xmlroot "xmlroot" Xmlserialize "xmlserialize"
        Xmltable "xmltable" Yes "yes" Zone "zone"
    ]
    [
        Accessible "accessible" AutoIncrement "auto_increment" Blob "blob" Bool "bool"
        Change "change" Charset "charset" Condition "condition" Convert "convert"
        CumeDist "cume_dist" Databases "databases" Date "date" Datetime "datetime"
        DayHour "day_hour" DayMicrosecond "day_microsecond" DayMinute "day_minute"
        DaySecond "day_second" Delayed "delayed" DenseRank "dense_rank" Describe "describe"
        Deterministic "deterministic" Distinctrow "distinctrow" Div "div" Dual "dual"
        Duplicate "duplicate" Elseif "elseif" Enclosed "enclosed" Engine "engine" Escaped "escaped"
        Exit "exit" FirstValue "first_value" Float4 "float4" Float8 "float8" Fulltext "fulltext"
        Get "get" HighPriority "high_priority" HourMicrosecond "hour_microsecond"
        HourMinute "hour_minute" HourSecond "hour_second" Ignore "ignore" Infile "infile"
        Int1 "int1" Int2 "int2" Int3 "int3" Int4 "int4" Int8 "int8" Iterate "iterate" Kill "kill"
        Lag "lag" LastValue "last_value" Lead "lead" Leave "leave" Linear "linear" Lines "lines"
        Long "long" Longblob "longblob" Longtext "longtext" Loop "loop" LowPriority "low_priority"
        Mediumblob "mediumblob" Mediumint "mediumint" Mediumtext "mediumtext" Middleint "middleint"
        MinuteMicrosecond "minute_microsecond" MinuteSecond "minute_second" Mod "mod"
        Modifies "modifies" Modify "modify" NoWriteToBinlog "no_write_to_binlog"
        NthValue "nth_value" Ntile "ntile" Open "open" Optimize "optimize"
        OptimizerCosts "optimizer_costs" Optionally "optionally" Outfile "outfile"
        PercentRank "percent_rank" Purge "purge" Rank "rank" ReadWrite "read_write" Reads "reads"
        Regexp "regexp" Repeat "repeat" Require "require" Resignal "resignal" Rlike "rlike"
        RowNumber "row_number" SecondMicrosecond "second_microsecond" Sensitive "sensitive"
        Separator "separator" Signal "signal" Spatial "spatial" Specific "specific"
        SqlBigResult "sql_big_result" SqlCalcFoundRows "sql_calc_found_rows"
        SqlSmallResult "sql_small_result" Sqlexception "sqlexception" Sqlstate "sqlstate"
        Sqlwarning "sqlwarning" Ssl "ssl" Starting "starting" StraightJoin "straight_join"
        Terminated "terminated" Tinyblob "tinyblob" Tinyint "tinyint" Tinytext "tinytext"
        Undo "undo" Unlock "unlock" Unsigned "unsigned" Usage "usage" Use "use" UtcDate "utc_date"
        UtcTime "utc_time" UtcTimestamp "utc_timestamp" Varbinary "varbinary"
        Varcharacter "varcharacter" While "while" Xor "xor" YearMonth "year_month"
        Zerofill "zerofill"
    ]
}
