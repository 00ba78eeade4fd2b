"""The former home of these names, until their users follow."""

from eigenflow.pipeline.outcome import *  # noqa
