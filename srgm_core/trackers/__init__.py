"""Reads reports from GitHub, GitLab, Jira and Azure DevOps. Only the command uses this, never the server."""
