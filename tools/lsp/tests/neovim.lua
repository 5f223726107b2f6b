-- What the user in neovim.rs does. After an error here, Neovim exits with a failure.

local function wait_for(what, condition)
  assert(vim.wait(60000, condition, 10), "waited in vain for " .. what)
end

local function press(keys)
  vim.api.nvim_feedkeys(keys, "x", false)
end

wait_for("a diagnostic", function() return #vim.diagnostic.get(0) == 1 end)
local diagnostic = vim.diagnostic.get(0)[1]
vim.api.nvim_win_set_cursor(0, { diagnostic.lnum + 1, diagnostic.col })
assert(vim.fn.expand("<cword>") == "totol", vim.inspect(diagnostic))

vim.ui.select = function(choices, _, choose) choose(choices[1]) end
press("gra")
wait_for("the quick fix", function() return #vim.diagnostic.get(0) == 0 end)

vim.fn.search("twice", "b")
press("gd")
wait_for("the jump", function() return vim.fn.line(".") == 3 end)
assert(vim.fn.expand("<cword>") == "twice")

vim.ui.input = function(_, confirm) confirm("doubled") end
press("grn")
wait_for("the rename", function() return vim.fn.search("doubled", "n") > 0 end)
vim.cmd("wq")
