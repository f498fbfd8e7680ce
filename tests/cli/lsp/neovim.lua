-- What a user does in Neovim. Each thing that shows becomes a line of the file `report`.

local report = {}

local function wait(what, holds)
  assert(vim.wait(60000, holds, 10), "it never came: " .. what)
end

local function open(name)
  vim.cmd("edit " .. vim.fn.fnameescape("my café/" .. name))
  wait("a diagnostic in " .. name, function() return #vim.diagnostic.get(0) > 0 end)
  local first = vim.diagnostic.get(0)[1]
  table.insert(report, ("%s %d:%d %s"):format(vim.bo.filetype, first.lnum, first.col, first.message))
  vim.api.nvim_win_set_cursor(0, { first.lnum + 1, first.col })
end

local function fix()
  vim.ui.select = function(actions, options, choose)
    report[#report + 1] = options.format_item(actions[1])
    choose(actions[1])
  end
  vim.lsp.buf.code_action()
  wait("a clean buffer", function() return #vim.diagnostic.get(0) == 0 end)
end

local function visit_definition()
  local from, cursor = vim.api.nvim_get_current_buf(), vim.api.nvim_win_get_cursor(0)
  vim.lsp.buf.definition()
  wait("a jump", function() return vim.api.nvim_get_current_buf() ~= from end)
  table.insert(report, vim.fn.expand("%:t") .. " " .. vim.fn.expand("<cword>"))
  vim.api.nvim_set_current_buf(from)
  vim.api.nvim_win_set_cursor(0, cursor)
end

local function hover()
  vim.lsp.buf.hover()
  wait("a floating window", function() return #vim.api.nvim_list_wins() > 1 end)
  local window = vim.api.nvim_list_wins()[2]
  local lines = vim.api.nvim_buf_get_lines(vim.api.nvim_win_get_buf(window), 0, -1, true)
  table.insert(report, vim.tbl_filter(function(line) return not line:match("^```") end, lines)[1])
  vim.api.nvim_win_close(window, true)
end

local function session()
  open("a.merry")
  fix()
  vim.fn.search("3T\\zsn")
  visit_definition()
  vim.fn.search("3\\zsT")
  visit_definition()
  vim.lsp.buf.rename("Double")
  wait("the new name", function() return vim.fn.search("3D", "n") > 0 end)

  open("a.mw")
  fix()
  vim.fn.search("4 \\zstwice")
  hover()
  open("a.merth")
  fix()
  open("a.mrth")
  vim.cmd("wall")

  local client = vim.lsp.get_active_clients()[1]
  client.stop()
  wait("the end of the server", function() return vim.lsp.get_client_by_id(client.id) == nil end)
end

local worked, failure = pcall(session)
vim.fn.writefile(report, "report")
if not worked then
  io.stderr:write(failure, "\n")
end
vim.cmd(worked and "qall!" or "cquit")
