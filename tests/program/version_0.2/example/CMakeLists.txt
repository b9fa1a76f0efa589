cmake_minimum_required(VERSION 3.22)
project(drops LANGUAGES CXX)

find_package(atwood 0.2 REQUIRED)

add_executable(drops drops.cc)
target_link_libraries(drops PRIVATE atwood::atwood)
