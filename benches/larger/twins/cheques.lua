local floor, format = math.floor, string.format
local SMALL = { [0] = "zero", "one", "two", "three", "four", "five", "six", "seven", "eight", "nine", "ten",
    "eleven", "twelve", "thirteen", "fourteen", "fifteen", "sixteen", "seventeen", "eighteen", "nineteen" }
local TENS = { "twenty", "thirty", "forty", "fifty", "sixty", "seventy", "eighty", "ninety" }
local function spell(n)
  if n < 20 then return SMALL[n] end
  if n < 100 then
    local tens = TENS[floor(n / 10) - 1]
    return n % 10 == 0 and tens or tens .. "-" .. SMALL[n % 10]
  end
  local unit, name = 100, " hundred"
  if n >= 1000000 then unit, name = 1000000, " million" elseif n >= 1000 then unit, name = 1000, " thousand" end
  local rest = n % unit
  if rest == 0 then return spell(floor(n / unit)) .. name end
  return spell(floor(n / unit)) .. name .. (rest < 100 and " and " or " ") .. spell(rest)
end
local function grouped(n)
  if n < 1000 then return format("%d", n) end
  return format("%s,%03d", grouped(floor(n / 1000)), n % 1000)
end
local function row(page, content) page[#page + 1] = format("| %-40s |\n", content) end
local function paragraph(page, words)
  local start = 1
  while #words - start >= 40 do
    local stop = start + 40
    while words:byte(stop) ~= 32 do stop = stop - 1 end
    row(page, words:sub(start, stop - 1))
    start = stop + 1
  end
  row(page, words:sub(start))
end
local function count(text, letter)
  local found, at = 0, text:find(letter, 1, true)
  while at do found, at = found + 1, text:find(letter, at + 1, true) end
  return found
end
local seed, rows, characters, hyphens = 3, 0, 0, 0
for i = 0, io.read("*n") - 1 do
  seed = seed * 48271 % 2147483647
  local euros, cents, page = floor(seed / 7) % floor(10 ^ (2 + seed % 7)), floor(seed / 13) % 100, {}
  row(page, format("Cheque %08d", i))
  paragraph(page, "Pay the bearer " .. spell(euros) .. " euros and " .. spell(cents) .. " cents only")
  local figures = format("%s.%02d", grouped(euros), cents)
  row(page, ("*"):rep(20 - #figures) .. figures)
  local text = table.concat(page)
  if i % 5000 == 0 then print(text) end
  rows, characters, hyphens = rows + #page, characters + #text, hyphens + count(text, "-")
end
print(format("%d %d %d", rows, characters, hyphens))
