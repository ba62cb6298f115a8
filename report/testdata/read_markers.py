"""Print what KLayout reads: klayout -b -r read_markers.py -rd paths=A.lyrdb,B.lyrdb"""
import pya

for path in globals()["paths"].split(","):
    markers = pya.ReportDatabase("")
    markers.load(path)
    print(markers.num_items(), "items")
    for category in markers.each_category():
        print(f"{category.name()}: {category.num_items()}")
    for item in markers.each_item():
        for value in item.each_value():
            print(markers.cell_by_id(item.cell_id()).name(), value.to_s())
