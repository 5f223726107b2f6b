local now, expected, stayed, seed, agenda = 0, io.read("*n"), 0, 42, false
local function below(limit)
  seed = seed * 48271 % 2147483647
  return seed % limit
end
local function merge(a, b)
  if not a then return b end
  if not b then return a end
  if b.time < a.time then a, b = b, a end
  a.left, a.right = merge(a.right, b), a.left
  return a
end
local function schedule(happen, desk, patient, delay)
  agenda = merge(agenda, { time = now + delay, left = false, right = false, happen = happen, desk = desk, patient = patient })
end
local finish
local function serve(desk, patient)
  desk.served, desk.waited = desk.served + 1, desk.waited + now - patient.queued
  schedule(finish, desk, patient, 1 + below(desk.pace))
end
local function admit(desk, patient)
  patient.queued = now
  if desk.idle > 0 then
    desk.idle = desk.idle - 1
    return serve(desk, patient)
  end
  if desk.size == 0 then desk.first = patient else desk.last.next = patient end
  desk.last, desk.size = patient, desk.size + 1
  desk.longest = math.max(desk.longest, desk.size)
end
local function release(desk)
  if desk.size == 0 then desk.idle = desk.idle + 1 return end
  local patient = desk.first
  desk.first, desk.size, patient.next = patient.next, desk.size - 1, false
  serve(desk, patient)
end
function finish(desk, patient)
  release(desk)
  if below(100) < desk.leaving then stayed = stayed + now - patient.arrived
  else schedule(admit, desk.onward, patient, 5 + below(30)) end
end
local function arrive(desk)
  admit(desk, { arrived = now, queued = 0, next = false })
  expected = expected - 1
  if expected > 0 then schedule(arrive, desk, false, 1 + below(19)) end
end
local function new_desk(name, staff, pace, leaving)
  return { name = name, idle = staff, pace = pace, leaving = leaving, served = 0, waited = 0, size = 0, longest = 0 }
end
local desks = { new_desk("reception", 2, 30, 5), new_desk("nurse", 4, 70, 20), new_desk("doctor", 12, 190, 60), new_desk("lab", 5, 180, 10) }
for i = 1, 4 do desks[i].onward = desks[i < 4 and i + 1 or 3] end
schedule(arrive, desks[1], false, 0)
while agenda do
  local event = agenda
  agenda, now = merge(event.left, event.right), event.time
  event.happen(event.desk, event.patient)
end
for _, d in ipairs(desks) do print(string.format("%s %d %d %d", d.name, d.served, math.floor(d.waited / d.served), d.longest)) end
print(string.format("%d %d", now, stayed))
