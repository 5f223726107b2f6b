local max = math.max
local cells, seed, matches, gaps = {}, 31, 0, 0
for i = 0, 501 * 601 do cells[i] = 0 end
local function below(limit)
  seed = seed * 16807 % 2147483647
  return seed % limit
end
local function similarity(a, b) return a == b and 2 or -1 end
local function mutate(from)
  local to = {}
  for i = 1, #from do
    if #to >= 599 then break end
    local chance = below(100)
    if chance >= 5 then
      if chance < 10 then to[#to + 1] = below(4) end
      to[#to + 1] = chance >= 85 and below(4) or from[i]
    end
  end
  return to
end
local function align(a, b)
  local n, m, width = #a, #b, #b + 1
  for j = 0, m do cells[j] = -2 * j end
  for i = 1, n do
    local row, above, base = i * width, (i - 1) * width, a[i]
    cells[row] = -2 * i
    for j = 1, m do
      cells[row + j] = max(cells[above + j - 1] + similarity(base, b[j]), max(cells[above + j], cells[row + j - 1]) - 2)
    end
  end
  return cells[n * width + m]
end
local function trace_back(a, b)
  local i, j, width = #a, #b, #b + 1
  while i > 0 and j > 0 do
    local here = cells[i * width + j]
    if here == cells[(i - 1) * width + j - 1] + similarity(a[i], b[j]) then
      if a[i] == b[j] then matches = matches + 1 end
      i, j = i - 1, j - 1
    else
      if here == cells[(i - 1) * width + j] - 2 then i = i - 1 else j = j - 1 end
      gaps = gaps + 1
    end
  end
  gaps = gaps + i + j
end
local function common(a, b)
  local above, row, m = {}, {}, #b
  for j = 0, m do above[j], row[j] = 0, 0 end
  for i = 1, #a do
    local base = a[i]
    for j = 1, m do row[j] = base == b[j] and above[j - 1] + 1 or max(above[j], row[j - 1]) end
    above, row = row, above
  end
  return above[m]
end
local strand, score, shared = {}, 0, 0
for _ = 1, io.read("*n") do
  for i = 1, 500 do strand[i] = below(4) end
  local copy = mutate(strand)
  score = score + align(strand, copy)
  trace_back(strand, copy)
  shared = shared + common(strand, copy)
end
print(string.format("%d\n%d\n%d\n%d", score, matches, gaps, shared))
