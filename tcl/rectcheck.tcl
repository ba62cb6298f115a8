# Runs rectcheck and returns its results as dicts. It needs no other package.
#
#   set result [rectcheck::check chip.gds --rules sky130]
#   foreach v [dict get $result violations] { puts [dict get $v bbox] }

package require Tcl 8.5-
package provide rectcheck 0.1.0

namespace eval rectcheck {
    # The program to run: a name on the PATH, or a path.
    variable binary rectcheck

    namespace export check overlaps diff query merge summary
}

# Each takes the arguments of the command of the same name; summary is "info".
proc rectcheck::check {args} { Run check $args }
proc rectcheck::overlaps {args} { Run overlaps $args }
proc rectcheck::diff {args} { Run diff $args }
proc rectcheck::query {args} { Run query $args }
proc rectcheck::merge {args} { Run merge $args }
proc rectcheck::summary {args} { Run info $args }

# Findings are a result. Every other ending is an error with the code RECTCHECK.
proc rectcheck::Run {command arguments} {
    variable binary
    set words [list $binary $command --format=json {*}[Protect $arguments]]
    if {[catch {open |$words r} pipe]} {
        return -code error -errorcode {RECTCHECK NOT_RUN} "$pipe; set rectcheck::binary to the path of rectcheck"
    }
    fconfigure $pipe -encoding utf-8
    set text [read $pipe]
    # Closing also fails, with the code NONE, after mere warnings.
    if {[catch {close $pipe} message options]} {
        lassign [dict get $options -errorcode] ending - status
        if {$ending ne "NONE" && !($ending eq "CHILDSTATUS" && $status == 1)} {
            return -code error -errorcode {RECTCHECK FAILED} $message
        }
    }
    if {[catch {ParseJSON $text} result]} {
        return -code error -errorcode {RECTCHECK FAILED} "$binary gave no whole result: $result"
    }
    return $result
}

# Rewrites the words that Tcl would take for a pipe or a redirection.
proc rectcheck::Protect {arguments} {
    set words {}
    foreach word $arguments {
        if {![regexp {^([<>|&]|2>)} $word]} {
            lappend words $word
        } elseif {![file exists $word] && [regexp {^--?[^=-][^=]*$} [lindex $words end]]} {
            lset words end [lindex $words end]=$word
        } else {
            lappend words ./$word
        }
    }
    return $words
}

# Turns a JSON object into a dict. Arrays become lists, and null the empty string.
proc rectcheck::ParseJSON {text} {
    set outer {}
    set items {}
    # A line at a time is much faster, and no token spans two.
    foreach line [split $text \n] {
        foreach token [regexp -all -inline {"(?:[^"\\]|\\.)*"|[][{}]|[^][{}",:\s]+} $line] {
            switch -glob -- $token {
                \"* { lappend items [subst -nocommands -novariables [string range $token 1 end-1]] }
                \{ - \\[ {
                    lappend outer $items
                    set items {}
                }
                \} - \\] {
                    set inner $items
                    set items [lindex $outer end]
                    set outer [lrange $outer 0 end-1]
                    lappend items $inner
                }
                null { lappend items {} }
                default { lappend items $token }
            }
        }
    }
    if {[llength $outer] != 0 || [llength $items] != 1 || [string index $text 0] ne "\{"} {
        error "the output is not one JSON object"
    }
    return [lindex $items 0]
}
