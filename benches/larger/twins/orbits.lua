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
local x, y, vx, vy, mass = {}, {}, {}, {}, {}
-- The same Newton steps as in PArL, which has no square root, so that the orbits agree.
local function root(square)
  local guess = 4.0 + square / 32.0
  for _ = 1, 4 do guess = 0.5 * (guess + square / guess) end
  return guess
end
local function bounce(position, speed)
  if (position < 1 and speed < 0) or (position > 35 and speed > 0) then return -0.5 * speed end
  return speed
end
local function kinetic()
  local energy = 0.0
  for i = 0, 23 do energy = energy + 0.5 * mass[i] * (vx[i] * vx[i] + vy[i] * vy[i]) end
  return energy
end
local function draw()
  for row = 0, HEIGHT - 1 do
    for column = 0, WIDTH - 1 do write(column, row, floor(read(column, row) % 256 * 7 / 8)) end
  end
  for i = 0, 23 do box(floor(x[i]), floor(y[i]), 1 + i % 2, 1 + i % 2, 0xffffff) end
end
local function advance(dt)
  for i = 0, 23 do
    for j = i + 1, 23 do
      local dx, dy = x[j] - x[i], y[j] - y[i]
      local square = dx * dx + dy * dy + 1.0
      local pull = dt / (square * root(square))
      vx[i], vy[i] = vx[i] + dx * mass[j] * pull, vy[i] + dy * mass[j] * pull
      vx[j], vy[j] = vx[j] - dx * mass[i] * pull, vy[j] - dy * mass[i] * pull
    end
  end
  for i = 0, 23 do
    vx[i], vy[i] = bounce(x[i], vx[i]), bounce(y[i], vy[i])
    x[i], y[i] = x[i] + dt * vx[i], y[i] + dt * vy[i]
  end
end
for i = 0, 23 do
  x[i], y[i], mass[i] = 4 + i * 11 % 29, 3 + i * 17 % 31, 1 + i % 2 * 3
  vx[i], vy[i] = (18 - y[i]) / 8, (x[i] - 18) / 8
end
local frames, energy, picture = 0, 0.0, 0
for step = 0, 40000 - 1 do
  advance(0.01)
  if step % 20 == 0 then
    energy, frames = energy + kinetic(), frames + 1
    draw()
  end
end
for i = 0, WIDTH * HEIGHT - 1 do picture = (picture * 31 + pixels[i]) % 1000000007 end
print(string.format("%d\n%d\n%d", frames, floor(energy * 1000), picture))
