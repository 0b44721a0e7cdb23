"""Reads issues from GitHub, GitLab and Jira. Only the command uses this: the server and the page call no tracker."""
