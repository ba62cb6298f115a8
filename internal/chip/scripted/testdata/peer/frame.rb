# Runs a block on each seeded layout. `show` draws a layer, and `say` prints values.
# Both take a number by which a difference can be found.
def each_layout
  target($target, "out")
  $seeds.to_i.times do |seed|
    @seed = seed
    source("#{$folder}/#{seed}.gds")
    yield polygons(1), polygons(2), polygons(3)
  end
end

def show(number, *layers)
  layers.flatten.each_with_index { |layer, at| layer.output(number, (100 * at) + @seed) }
end

def say(number, *values)
  puts "= line #{number}, seed #{@seed}: #{values.flatten(1).map(&:to_s).join(' | ').gsub(' props={}', '')}"
end
