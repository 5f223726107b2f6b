local floor = math.floor
local head, distance, previous, settled, target, cost, following, heap_key, heap_town = {}, {}, {}, {}, {}, {}, {}, {}, {}
local roads, heap_size, seed = 0, 0, 2024
local function below(limit)
  seed = seed * 16807 % 2147483647
  return seed % limit
end
local function add_road(from, to, length)
  roads = roads + 1
  target[roads], cost[roads], following[roads], head[from] = to, length, head[from], roads
end
local function connect(a, b, length) add_road(a, b, length) add_road(b, a, length) end
local function push(key, town)
  heap_size = heap_size + 1
  local at = heap_size
  while at > 1 do
    local parent = floor(at / 2)
    if heap_key[parent] <= key then break end
    heap_key[at], heap_town[at] = heap_key[parent], heap_town[parent]
    at = parent
  end
  heap_key[at], heap_town[at] = key, town
end
local function pop()
  local nearest, key, town, at = heap_town[1], heap_key[heap_size], heap_town[heap_size], 1
  heap_size = heap_size - 1
  while 2 * at <= heap_size do
    local child = 2 * at
    if child < heap_size and heap_key[child + 1] < heap_key[child] then child = child + 1 end
    if heap_key[child] >= key then break end
    heap_key[at], heap_town[at] = heap_key[child], heap_town[child]
    at = child
  end
  heap_key[at], heap_town[at] = key, town
  return nearest
end
local function search(source)
  local farthest = source
  for town = 0, 9999 do distance[town], previous[town], settled[town] = 1000000000, -1, false end
  distance[source] = 0
  push(0, source)
  while heap_size > 0 do
    local town = pop()
    if not settled[town] then
      settled[town], farthest = true, town
      local road = head[town]
      while road > 0 do
        local to, through = target[road], distance[town] + cost[road]
        if through < distance[to] then
          distance[to], previous[to] = through, town
          push(through, to)
        end
        road = following[road]
      end
    end
  end
  return farthest
end
for i = 0, 9999 do head[i] = 0 end
for y = 0, 99 do
  for x = 0, 99 do
    local town = y * 100 + x
    if x < 99 then connect(town, town + 1, 10 + below(90)) end
    if y < 99 then connect(town, town + 100, 10 + below(90)) end
    if x < 99 and y < 99 and below(3) == 0 then connect(town, town + 101, 15 + below(120)) end
  end
end
for _ = 1, 60 do
  local a = below(10000)
  local b = below(10000)
  connect(a, b, 200 + below(400))
end
local widest, hops, sum = 0, 0, 0
for _ = 1, io.read("*n") do
  local town = search(below(10000))
  widest = math.max(widest, distance[town])
  while previous[town] >= 0 do town, hops = previous[town], hops + 1 end
  for i = 0, 9999 do sum = sum + distance[i] end
  sum = sum % 1000003
end
print(string.format("%d\n%d\n%d", widest, hops, sum))
