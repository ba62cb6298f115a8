package ifneeded rectcheck 0.1.0 [list source -encoding utf-8 [file join $dir rectcheck.tcl]]
