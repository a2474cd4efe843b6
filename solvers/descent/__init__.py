"""Descent methods: each is a direction rule and a step rule."""
