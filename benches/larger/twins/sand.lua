local floor = math.floor
local WIDTH, HEIGHT, pixels = 36, 36, {}
for i = 0, WIDTH * HEIGHT - 1 do pixels[i] = 0 end
local function is_inside(x, y) return x >= 0 and x < WIDTH and y >= 0 and y < HEIGHT end
local function read(x, y) return is_inside(x, y) and pixels[y * WIDTH + x] or 0 end
local function write(x, y, colour) if is_inside(x, y) then pixels[y * WIDTH + x] = colour end end
local function box(x, y, width, height, colour)
  for row = y, y + height - 1 do
    for column = x, x + width - 1 do write(column, row, colour) end
  end
end
local SAND, WATER, STONE = 0xe0c060, 0x2060ff, 0x808080
local function is_empty(x, y) return x >= 0 and x < WIDTH and read(x, y) == 0 end
local function move(x, y, to_x, to_y, grain)
  write(x, y, read(to_x, to_y))
  write(to_x, to_y, grain)
  return 1
end
local function fall(x, y, side, grain)
  local under = read(x, y - 1)
  if under == 0 or (grain == SAND and under == WATER) then return move(x, y, x, y - 1, grain) end
  if is_empty(x + side, y - 1) then return move(x, y, x + side, y - 1, grain) end
  if is_empty(x - side, y - 1) then return move(x, y, x - side, y - 1, grain) end
  if grain == WATER and is_empty(x + side, y) then return move(x, y, x + side, y, grain) end
  return 0
end
local function settle(frame)
  local moved = 0
  for y = 1, HEIGHT - 1 do
    local side = (floor(frame / 4) + y) % 2 * 2 - 1
    for x = 0, WIDTH - 1 do
      local grain = read(x, y)
      if grain == SAND or grain == WATER then moved = moved + fall(x, y, side, grain) end
    end
  end
  return moved
end
local function paddle_at(frame)
  local phase = floor(frame / 3) % 56
  return phase < 28 and phase or 56 - phase
end
local seed, moved, picture = 17, 0, 0
for frame = 0, 50000 - 1 do
  if frame % 2000 == 0 then box(0, 0, WIDTH, HEIGHT, 0) end
  box(paddle_at(frame), 18, 8, 2, 0)
  box(paddle_at(frame + 1), 18, 8, 2, 0xff4040)
  box(3, 26, 11, 1, STONE)
  box(20, 28, 12, 1, STONE)
  box(10, 9, 16, 2, STONE)
  seed = seed * 48271 % 2147483647
  write(seed % WIDTH, HEIGHT - 1, SAND)
  write(floor(seed / 64) % WIDTH, HEIGHT - 1, WATER)
  moved = moved + settle(frame)
  box(floor(seed / 4096) % WIDTH, 0, 2, 1, 0)
end
for i = 0, WIDTH * HEIGHT - 1 do picture = (picture * 31 + pixels[i]) % 1000000007 end
print(string.format("%d\n%d", moved, picture))
