#pragma once

#include <functional>

/// The least time of several calls: on a busy machine, the one that was disturbed least.
double best_seconds(const std::function<void()>& work, double for_seconds = 0.2);

/// Floating-point operations per second of one core, in fused multiply-adds on registers.
double peak_arithmetic();

/// Bytes per second that the ranks read together, each from an array far larger than the caches.
double memory_bandwidth();
